/**
 * Reads the program's bytecode: where its loops are, and which of them are busy-waits. It changes
 * nothing.
 */
@NullMarked
package org.fuellock.agent.internal.bytecode;

import org.jspecify.annotations.NullMarked;
