/** Runs the real lock classes on modelled machines. Nothing that it prints is a measurement. */
@NullMarked
package org.fuellock.simulator;

import org.jspecify.annotations.NullMarked;
