/** Threads, cores and caches in virtual time. It knows no lock. */
@NullMarked
package org.fuellock.simulator.engine;

import org.jspecify.annotations.NullMarked;
