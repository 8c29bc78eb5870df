/**
 * The words of violations and dumps. It is given immutable findings and can reach no live state, so
 * wording a report changes nothing and races with nothing.
 */
@NullMarked
package org.fuellock.ghost.internal.report;

import org.jspecify.annotations.NullMarked;
