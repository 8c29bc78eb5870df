/**
 * What happens at the hooks in loops, on the program's own threads: the turns of busy-waits, and
 * fuel.
 */
@NullMarked
package org.fuellock.agent.internal.loops;

import org.jspecify.annotations.NullMarked;
