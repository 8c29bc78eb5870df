/** The locks to compare. This package is rewritten at load time, like the shipped locks. */
@NullMarked
package org.fuellock.simulator.locks;

import org.jspecify.annotations.NullMarked;
