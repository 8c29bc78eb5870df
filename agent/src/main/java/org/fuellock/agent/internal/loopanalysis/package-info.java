/** Finds the loops in the program's bytecode, and which of them are busy-waits. */
@NullMarked
package org.fuellock.agent.internal.loopanalysis;

import org.jspecify.annotations.NullMarked;
