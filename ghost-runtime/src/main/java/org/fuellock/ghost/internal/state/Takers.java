package org.fuellock.ghost.internal.state;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.fuellock.ghost.internal.report.Findings.Taken;
import org.fuellock.ghost.internal.waits.ObservedWait;
import org.jspecify.annotations.Nullable;

/**
 * The threads in {@code Ghost.await} for one signal, and those that could still let them through
 * once it is set, although nobody owes them anything. There are two such <b>helpers</b>: a thread
 * whose own wait has succeeded, as it may have taken a permit that it will give back; and the Java
 * thread of the task that set the signal, as a future completes only after its task. Guarded by the
 * mutex.
 */
public final class Takers {
  /** For any other thread that sets a signal just before the awaited thing comes true. */
  private static final long GRACE_NANOS = MILLISECONDS.toNanos(250);

  /** Each waiter's failed attempts since the helpers were found to be gone. */
  private final Map<ThreadState, Integer> failures = new HashMap<>();

  private final Set<ThreadState> winners = Collections.newSetFromMap(new WeakHashMap<>());
  private WeakReference<@Nullable Thread> worker = new WeakReference<>(null);
  private long wins;
  private long lastHopeNanos = System.nanoTime();
  private boolean helpersAreGone;

  Takers() {}

  public void enter(ThreadState waiter) {
    failures.put(waiter, 0);
  }

  public void leave(ThreadState waiter, boolean won) {
    failures.remove(waiter);
    if (won) {
      winners.add(waiter);
      wins++;
      hope();
    }
  }

  void setBy(ThreadState setter) {
    if (setter.isTask()) {
      worker = new WeakReference<>(setter.javaThread());
    }
    hope();
  }

  /**
   * Notes that an attempt failed although the signal is set, and returns whether all will. That
   * takes two failures of every waiter, since one may have begun while a helper was at work, or
   * have made another waiter a helper just now.
   */
  public boolean failIsFinal(ThreadState waiter) {
    if (!helpersAreGone) {
      if (System.nanoTime() - lastHopeNanos < GRACE_NANOS) {
        return false;
      }
      if (!helpers(waiter).isEmpty()) {
        hope();
        return false;
      }
      helpersAreGone = true;
      failures.replaceAll((thread, count) -> 0);
    }
    failures.merge(waiter, 1, (count, one) -> Math.min(count + one, 2));
    return failures.values().stream().allMatch(count -> count == 2);
  }

  private void hope() {
    lastHopeNanos = System.nanoTime();
    helpersAreGone = false;
  }

  /** Returns the Java threads that may yet help. One that is in this wait itself cannot. */
  public Set<Thread> helpers(ThreadState waiter) {
    Set<Thread> helpers = new HashSet<>();
    helpers.add(worker.get());
    for (ThreadState winner : winners) {
      ObservedWait wait = winner.waiting.look(waiter.waiting);
      if (!winner.hasEnded() && (wait == null || wait.target() != waiter.waiting)) {
        helpers.add(winner.javaThread());
      }
    }
    failures.keySet().forEach(thread -> helpers.remove(thread.javaThread()));
    helpers.removeIf(thread -> thread == null || ThreadState.isIdle(thread));
    return helpers;
  }

  public Taken finding() {
    return new Taken(wins, winners.stream().map(ThreadState::toString).sorted().toList());
  }
}
