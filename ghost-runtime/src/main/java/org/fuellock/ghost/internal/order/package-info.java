/**
 * The one order of explicit and inferred levels, which refuses a relation that would close a cycle.
 * It knows nothing of threads, and has a monitor of its own.
 */
@NullMarked
package org.fuellock.ghost.internal.order;

import org.jspecify.annotations.NullMarked;
