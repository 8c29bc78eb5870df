/** Runs the plain programs in child JVMs, under one detector of hangs or another. */
@NullMarked
package org.fuellock.examples.detectors;

import org.jspecify.annotations.NullMarked;
