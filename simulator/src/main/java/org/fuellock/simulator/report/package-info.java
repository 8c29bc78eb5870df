/** The generated page: its tables, charts and checks on the model. */
@NullMarked
package org.fuellock.simulator.report;

import org.jspecify.annotations.NullMarked;
