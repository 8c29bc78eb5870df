/**
 * The runtime's insides, none of them exported. Each package uses only those after it: run, rules,
 * state, waits and order, report. Of the API they use only its values.
 */
@NullMarked
package org.fuellock.ghost.internal;

import org.jspecify.annotations.NullMarked;
