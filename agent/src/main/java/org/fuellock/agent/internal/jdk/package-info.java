/** Reads the private state of the JDK's threads, locks, pools and futures. */
@NullMarked
package org.fuellock.agent.internal.jdk;

import org.jspecify.annotations.NullMarked;
