package org.fuellock.agent.internal.record;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.jspecify.annotations.Nullable;

/** Which busy-wait a thread is in, and how often it has gone round. Only that thread writes it. */
public final class BusyWaitProgress {
  private static final int NONE = -1;
  private static final AtomicLongFieldUpdater<BusyWaitProgress> PASSES =
      AtomicLongFieldUpdater.newUpdater(BusyWaitProgress.class, "passes");

  /**
   * One look at a busy-wait.
   *
   * @param since the same for as long as the thread does nothing but go round
   * @param passes how often the thread has passed the head of any busy-wait
   */
  public record PollSample(BusyWait loop, long since, long passes) {}

  private int loop = NONE;
  private long since;

  /** Publishes the other two: whoever sees a pass sees the start of its wait, or a later one's. */
  private volatile long passes;

  /** Counts a pass, and returns how many this wait has had. */
  public long pass(int number) {
    long count = passes;
    if (loop != number) {
      since = count;
      loop = number;
    }
    PASSES.lazySet(this, count + 1);
    return count + 1 - since;
  }

  public void end() {
    loop = NONE;
  }

  /** Returns null unless the thread is in a busy-wait. Another thread may get an old answer. */
  public @Nullable BusyWait loop() {
    int number = loop;
    BusyWait wait = number == NONE ? null : BusyWait.numbered(number);
    return wait == null || wait.doesWork() ? null : wait;
  }

  public @Nullable PollSample look() {
    long count = passes;
    BusyWait wait = loop();
    return wait == null ? null : new PollSample(wait, since, count);
  }
}
