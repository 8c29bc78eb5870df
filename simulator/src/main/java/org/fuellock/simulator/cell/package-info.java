/** One lock under one load on one machine, and the figures that it gives. */
@NullMarked
package org.fuellock.simulator.cell;

import org.jspecify.annotations.NullMarked;
