/** Finds the threads that have long made no progress in their work. Nothing here is certain. */
@NullMarked
package org.fuellock.agent.internal.stall;

import org.jspecify.annotations.NullMarked;
