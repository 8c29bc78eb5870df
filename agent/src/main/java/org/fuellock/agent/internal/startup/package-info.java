/** Reads the options, checks versions, and connects the hooks to their handlers. */
@NullMarked
package org.fuellock.agent.internal.startup;

import org.jspecify.annotations.NullMarked;
