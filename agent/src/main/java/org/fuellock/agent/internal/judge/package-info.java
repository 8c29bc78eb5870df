/**
 * Decides from successive looks which hangs are certain. Time decides when it is asked, never what
 * it answers.
 */
@NullMarked
package org.fuellock.agent.internal.judge;

import org.jspecify.annotations.NullMarked;
