package org.fuellock.agent.internal.look;

import java.util.Collection;
import java.util.Map;
import org.fuellock.agent.internal.jdk.Threads;
import org.jspecify.annotations.Nullable;

/** Where every thread was, at about one time. */
public final class Sweep {
  /** By thread id, platform threads first. */
  private final Map<Long, Stay> stays;

  final long virtualStarts;
  private final boolean complete;

  Sweep(Map<Long, Stay> stays, long virtualStarts, boolean complete) {
    this.stays = stays;
    this.virtualStarts = virtualStarts;
    this.complete = complete;
  }

  public Collection<Stay> stays() {
    return stays.values();
  }

  public @Nullable Stay of(@Nullable Thread thread) {
    return thread == null ? null : byId(Threads.id(thread));
  }

  public @Nullable Stay byId(long id) {
    return stays.get(id);
  }

  /** Whether no virtual thread has started since the sweep before, and so none can be missing. */
  public boolean isComplete() {
    return complete;
  }
}
