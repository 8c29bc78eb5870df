/**
 * What the program's threads leave behind as they pass the hooks. This runs on those threads, so it
 * never waits and calls none of the program's code.
 */
@NullMarked
package org.fuellock.agent.internal.trail;

import org.jspecify.annotations.NullMarked;
