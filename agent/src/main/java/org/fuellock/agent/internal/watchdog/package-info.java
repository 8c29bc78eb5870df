/** The agent's thread, which drives the steps from snapshot to enforcement, and notices stalls. */
@NullMarked
package org.fuellock.agent.internal.watchdog;

import org.jspecify.annotations.NullMarked;
