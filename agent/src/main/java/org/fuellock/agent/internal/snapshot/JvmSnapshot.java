package org.fuellock.agent.internal.snapshot;

import java.util.Collection;
import java.util.Map;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.LoadedClasses;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.jspecify.annotations.Nullable;

/** A sample of every thread. They are read one after another, so at only about the same time. */
public final class JvmSnapshot {
  /** By thread id, platform threads first. */
  private final Map<Long, ThreadSample> samples;

  public final long virtualStarts;
  public final LoadedClasses classes;

  /** Whether no virtual thread has started since the snapshot before, so none can be missing. */
  public final boolean isComplete;

  private boolean isReleased;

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

  /**
   * Leaves each sample with its thread's record, and forgets them all. The snapshot then keeps no
   * object of the program alive, and serves only to take the next. Only the watchdog may do this.
   */
  public void release() {
    for (ThreadSample sample : samples.values()) {
      ThreadRecord record = sample.record;
      record.lastSample.put(sample, sample.takesTurns());
      boolean hasLeft =
          sample.poll != null
              ? record.busyWait.loop() == null
              : sample.checked == null && record.parks() != sample.parks;
      if (hasLeft) {
        record.lastSample.clear();
      }
    }
    samples.clear();
    isReleased = true;
  }

  /** Returns the sample of this thread, also after a release if the thread is still in its wait. */
  @Nullable ThreadSample kept(ThreadRecord record) {
    return isReleased ? (ThreadSample) record.lastSample.get() : byId(record.id);
  }
}
