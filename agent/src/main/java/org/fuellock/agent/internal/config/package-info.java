/** What the user has asked of the agent, and which of its features are working. */
@NullMarked
package org.fuellock.agent.internal.config;

import org.jspecify.annotations.NullMarked;
