/**
 * What is known of each ghost thread: its obligations, its fuel and its wait. It checks no rule,
 * and describes itself to reports as findings.
 */
@NullMarked
package org.fuellock.ghost.internal.state;

import org.jspecify.annotations.NullMarked;
