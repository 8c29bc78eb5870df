/** Warns of lock orders that could deadlock. It runs on the program's threads. */
@NullMarked
package org.fuellock.agent.internal.lockorder;

import org.jspecify.annotations.NullMarked;
