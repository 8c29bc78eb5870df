package org.fuellock.agent.internal.detect;

import java.util.List;
import org.fuellock.agent.internal.heap.Reach;
import org.jspecify.annotations.Nullable;

/**
 * Who could end a wait, as of the latest heap dump. It is evidence and no proof: who can reach an
 * object need never use it.
 *
 * @param holders the threads first, each with a shortest path; then at most one other root
 * @param isComplete whether no further thread can reach it without going through that other root
 * @param hiding if there is no holder, a thread whose stack may hold more than the dump shows
 */
public record WaitEvidence(List<Holder> holders, boolean isComplete, @Nullable String hiding) {
  /** One who can reach it. The name is that of a thread, and else empty. */
  public record Holder(String name, Reach reach) {}
}
