/**
 * Finds out which CPUs belong together, and which of them a thread is running on. It knows nothing
 * of locks.
 */
@NullMarked
package org.fuellock.locks.internal.cpu;

import org.jspecify.annotations.NullMarked;
