/**
 * What the replacement for {@code ReentrantLock} does when its word is held: backing off, queueing,
 * and choosing who is served next.
 */
@NullMarked
package org.fuellock.locks.internal.dropin;

import org.jspecify.annotations.NullMarked;
