/**
 * Turns a hang or a long wait into the findings from which the ghost runtime words a report. All
 * guessing at causes is here.
 */
@NullMarked
package org.fuellock.agent.internal.explain;

import org.jspecify.annotations.NullMarked;
