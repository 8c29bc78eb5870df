/**
 * The inferred order of monitors, the JDK's locks and Fuellock's, and the warnings about it. This
 * runs on the program's threads, which take turns only to add to it.
 */
@NullMarked
package org.fuellock.agent.internal.order;

import org.jspecify.annotations.NullMarked;
