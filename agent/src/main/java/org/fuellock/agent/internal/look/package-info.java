/**
 * One look at all threads from the side: which have not moved, and who owes what to those. It
 * decides nothing.
 */
@NullMarked
package org.fuellock.agent.internal.look;

import org.jspecify.annotations.NullMarked;
