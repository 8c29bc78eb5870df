/** Loads lock classes so that whatever they ask of the machine goes to the engine. */
@NullMarked
package org.fuellock.simulator.rewrite;

import org.jspecify.annotations.NullMarked;
