/**
 * How any lock's threads wait: in queues and on conditions, spinning and then parked, until they
 * give up. It knows no particular lock.
 */
@NullMarked
package org.fuellock.locks.internal.waiting;

import org.jspecify.annotations.NullMarked;
