package org.fuellock.agent.internal.snapshot;

import java.util.Collection;
import java.util.Map;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.LoadedClasses;
import org.jspecify.annotations.Nullable;

/** A sample of every thread. They are read one after another, so at only about the same time. */
public final class JvmSnapshot {
  /** By thread id, platform threads first. */
  private final Map<Long, ThreadSample> samples;

  public final long virtualStarts;
  public final LoadedClasses classes;

  /** Whether no virtual thread has started since the snapshot before, so none can be missing. */
  public final boolean isComplete;

  JvmSnapshot(
      Map<Long, ThreadSample> samples,
      long virtualStarts,
      boolean complete,
      LoadedClasses classes) {
    this.samples = samples;
    this.virtualStarts = virtualStarts;
    this.isComplete = complete;
    this.classes = classes;
    int index = 0;
    for (ThreadSample sample : samples.values()) {
      sample.index = index++;
    }
  }

  public Collection<ThreadSample> samples() {
    return samples.values();
  }

  public @Nullable ThreadSample of(@Nullable Thread thread) {
    return thread == null ? null : byId(JdkThreads.id(thread));
  }

  public @Nullable ThreadSample byId(long id) {
    return samples.get(id);
  }
}
