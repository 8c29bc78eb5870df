/**
 * Dumps the heap, and searches the dump for who can reach an object. It knows objects and threads,
 * but not what a thread waits for. Start at {@link org.fuellock.agent.internal.heap.ReachSearch}.
 *
 * <p>All that grows with the heap is kept in mapped files, so the search takes little of the
 * program's heap and none of its direct memory. Nothing here is thread-safe unless it says so.
 */
@NullMarked
package org.fuellock.agent.internal.heap;

import org.jspecify.annotations.NullMarked;
