/**
 * Runs, forks, tasks, tests and pools: who waits for a thread, and who hears of its failure. This
 * is the only layer that does any work in erased mode.
 */
@NullMarked
package org.fuellock.ghost.internal.run;

import org.jspecify.annotations.NullMarked;
