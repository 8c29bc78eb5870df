/** Start-up: reads the properties, checks versions, and connects the hooks to their handlers. */
@NullMarked
package org.fuellock.agent.internal.start;

import org.jspecify.annotations.NullMarked;
