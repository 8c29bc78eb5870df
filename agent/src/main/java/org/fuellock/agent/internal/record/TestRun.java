package org.fuellock.agent.internal.record;

import java.util.function.Supplier;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.jspecify.annotations.Nullable;

/** One run of a test or a container, and what is to fail it. Once over, it refers to no thread. */
public final class TestRun {
  private final @Nullable TestRun outer;
  private volatile @Nullable ThreadRecord runner;

  // Guarded by this.
  private @Nullable Throwable pendingFailure;
  private @Nullable String stallWarning;
  private int hangs;

  private TestRun(ThreadRecord runner) {
    TestRun previous = runner.test();
    this.runner = runner;
    this.outer = previous != null && previous.isOpen() ? previous : null;
  }

  /** Begins a test on the current thread, whose record this is. */
  public static TestRun begin(ThreadRecord runner, Object descriptor) {
    TestRun test = new TestRun(runner);
    runner.runTest(test);
    runner.meter.push(descriptor);
    return test;
  }

  /** Returns the thread on which it began, or null once it is over. */
  public @Nullable ThreadRecord runner() {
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
    if (isOpen() && hangs++ == 0 && pendingFailure == null) {
      pendingFailure = violation.get();
    }
    return isOpen() ? hangs : 0;
  }

  /** Fails it for something other than a hang, unless it has failed or is over. */
  public synchronized void blame(Throwable violation) {
    if (isOpen() && pendingFailure == null) {
      pendingFailure = violation;
    }
  }

  public synchronized boolean hasHung() {
    return hangs > 0;
  }

  /** Interrupts its thread, unless that has gone on to the next test. */
  public synchronized void interrupt() {
    ThreadRecord present = runner;
    if (present != null) {
      JdkThreads.interrupt(present.thread);
    }
  }

  public synchronized void attachStallWarning(String text) {
    if (isOpen()) {
      stallWarning = text;
    }
  }

  public synchronized @Nullable String stallWarning() {
    return stallWarning;
  }

  /** Ends it, and returns what is to fail it. What was to free its thread is withdrawn. */
  public synchronized @Nullable Throwable end() {
    ThreadRecord present = runner;
    Throwable found = pendingFailure;
    runner = null;
    pendingFailure = null;
    stallWarning = null;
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
