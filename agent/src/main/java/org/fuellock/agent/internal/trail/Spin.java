package org.fuellock.agent.internal.trail;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.fuellock.agent.internal.bytecode.BusyWait;
import org.jspecify.annotations.Nullable;

/** The busy-wait that a thread is in. Only that thread writes this. */
public final class Spin {
  private static final int NONE = -1;
  private static final AtomicLongFieldUpdater<Spin> PASSES =
      AtomicLongFieldUpdater.newUpdater(Spin.class, "passes");

  /**
   * One look at a busy-wait.
   *
   * @param since the same for as long as the thread does nothing but go round
   * @param passes how often the thread has passed the head of any busy-wait
   */
  public record Poll(BusyWait loop, long since, long passes) {}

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
    return wait == null || wait.works() ? null : wait;
  }

  public @Nullable Poll look() {
    long count = passes;
    BusyWait wait = loop();
    return wait == null ? null : new Poll(wait, since, count);
  }
}
