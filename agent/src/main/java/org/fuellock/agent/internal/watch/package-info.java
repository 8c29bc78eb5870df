/**
 * The agent's one thread, and what it does about a hang: print it, fail a test, free threads, or
 * halt.
 */
@NullMarked
package org.fuellock.agent.internal.watch;

import org.jspecify.annotations.NullMarked;
