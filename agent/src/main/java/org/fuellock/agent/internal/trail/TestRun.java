package org.fuellock.agent.internal.trail;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a test, or of a container of tests. Once it is over it refers to no thread. */
public final class TestRun {
  private final @Nullable TestRun outer;
  private volatile @Nullable Trail runner;

  // Guarded by this.
  private @Nullable Throwable verdict;
  private @Nullable String suspicion;
  private int hangs;

  private TestRun(Trail runner) {
    TestRun previous = runner.test();
    this.runner = runner;
    this.outer = previous != null && previous.isOpen() ? previous : null;
  }

  /** Begins a test on the current thread, whose trail this is. */
  public static TestRun begin(Trail runner, Object descriptor) {
    TestRun test = new TestRun(runner);
    runner.runTest(test);
    runner.meter.push(descriptor);
    return test;
  }

  /** Returns the thread on which it began, or null once it is over. */
  public @Nullable Trail runner() {
    return runner;
  }

  public boolean isOpen() {
    return runner != null;
  }

  /** Whether this is the other, or a container around it. */
  public boolean contains(@Nullable TestRun other) {
    return other != null && (other == this || contains(other.outer));
  }

  /** Fails it, and returns how many times it has now hung: 0 if it is already over. */
  public synchronized int fail(Supplier<Throwable> violation) {
    if (isOpen() && hangs++ == 0 && verdict == null) {
      verdict = violation.get();
    }
    return isOpen() ? hangs : 0;
  }

  /** Fails it for something other than a hang, unless it has failed or is over. */
  public synchronized void blame(Throwable violation) {
    if (isOpen() && verdict == null) {
      verdict = violation;
    }
  }

  public synchronized boolean hasHung() {
    return hangs > 0;
  }

  /** Interrupts its thread, unless that has gone on to the next test. */
  public synchronized void interrupt() {
    Trail present = runner;
    if (present != null) {
      present.thread.interrupt();
    }
  }

  public synchronized void suspect(String text) {
    if (isOpen()) {
      suspicion = text;
    }
  }

  public synchronized @Nullable String suspicion() {
    return suspicion;
  }

  /** Ends it, and returns the verdict if it hung. What was to free its thread is withdrawn. */
  public synchronized @Nullable Throwable end() {
    Trail present = runner;
    Throwable found = verdict;
    runner = null;
    verdict = null;
    suspicion = null;
    if (present != null && present.thread == Thread.currentThread()) {
      present.runTest(outer);
      present.meter.pop();
      if (found != null) {
        present.setEscape(null);
        Thread.interrupted();
      }
    }
    return found;
  }
}
