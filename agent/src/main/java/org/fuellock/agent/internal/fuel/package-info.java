/** Counts the turns of busy-waits and charges other loops fuel, on the program's threads. */
@NullMarked
package org.fuellock.agent.internal.fuel;

import org.jspecify.annotations.NullMarked;
