package org.fuellock.ghost;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the runtime knows of one ghost thread. Fields that are neither final nor volatile are
 * guarded by {@link Rules#MUTEX} unless they say otherwise.
 */
final class ThreadState extends GhostThread {
  /** Null if the thread is unmetered. */
  final @Nullable Fuel fuel;

  /** Obligations that any thread may change, under the mutex. */
  final Obligations owed = new Obligations();

  /** Holds of reentrant resources, which only this thread's Java thread changes. */
  final Obligations held = new Obligations();

  final @Nullable Audit audit;

  /** Where it was made, if it is a task. */
  final @Nullable Site taskOrigin;

  /** Null until a task starts. */
  volatile @Nullable Thread javaThread;

  /** That of {@link #javaThread}, which alone reads and writes this. */
  @Nullable Carrier carrier;

  /** Whether the Java thread ends when this thread does. */
  volatile boolean ownsJavaThread;

  /** The ghost thread that the same Java thread was running before, and will go back to. */
  volatile @Nullable ThreadState beneath;

  /** The run that waits for it. */
  volatile @Nullable Run run;

  /** The acquisition without a time limit that it is in. */
  volatile @Nullable Acquisition acquiring;

  volatile @Nullable ThreadState joining;

  /** Counts its {@code Expect}s. */
  long turns;

  /** A cycle that it has seen but that is not yet certain. */
  volatile @Nullable WaitCycle suspicion;

  volatile @Nullable ProgressViolation lastViolation;

  /** The resource that {@link #lastViolation} kept it from taking back after a condition wait. */
  volatile @Nullable Holds refused;

  private volatile @Nullable WeakReference<Obligation> expected;
  private volatile @Nullable Throwable failure;
  private volatile boolean ranFinish;
  private final Registry.Entry entry;

  ThreadState(@Nullable Fuel fuel, @Nullable Audit audit, @Nullable Site taskOrigin) {
    super(null);
    this.fuel = fuel;
    this.audit = audit;
    this.taskOrigin = taskOrigin;
    this.entry = Registry.add(this);
    if (audit != null) {
      audit.enroll(this);
    }
  }

  static ThreadState ofCurrentJavaThread(Carrier carrier) {
    ThreadState thread = new ThreadState(null, Audit.inherited(), null);
    thread.javaThread = Thread.currentThread();
    thread.carrier = carrier;
    thread.ownsJavaThread = true;
    return thread;
  }

  @Override
  public void join() throws InterruptedException {
    Waits.join(this);
  }

  @Nullable Fuel copyOfFuel() {
    return fuel == null ? null : fuel.copy();
  }

  /** Returns a snapshot of all that it owes and then all that it holds, oldest first. */
  List<Obligation> obligations() {
    List<Obligation> all = new ArrayList<>();
    held.addTo(all, this);
    owed.addTo(all, this);
    Collections.reverse(all);
    return all;
  }

  /** Returns the signal that it last expected, if that is still unset. It may have moved on. */
  @Nullable Obligation expected() {
    WeakReference<Obligation> last = expected;
    Obligation signal = last == null ? null : last.get();
    return signal == null || signal.isSet() ? null : signal;
  }

  void setExpected(@Nullable Obligation signal) {
    if (expected() != signal) {
      expected = signal == null ? null : new WeakReference<>(signal);
    }
  }

  /** Notes a violation that is about to be thrown in this thread, and so ends its wait. */
  void record(ProgressViolation violation) {
    expected = null;
    lastViolation = violation;
    Acquisition acquisition = acquiring;
    refused = acquisition == null || acquisition.resumed == null ? null : acquisition.resource;
    if (audit != null) {
      audit.record(violation);
    }
  }

  void end(@Nullable Throwable why) {
    failure = why;
    ranFinish = true;
    if (why == null || obligations().isEmpty()) {
      entry.remove();
    }
  }

  boolean ranFinish() {
    return ranFinish;
  }

  /** After true, all that the thread did is visible: {@code isAlive} synchronizes with its end. */
  boolean hasEnded() {
    Thread thread = javaThread;
    return ranFinish
        || (thread != null && !thread.isAlive() && thread.getState() == Thread.State.TERMINATED);
  }

  /** Returns why it ended, as far as is known: a plain thread's own exception cannot be seen. */
  @Nullable Throwable failure() {
    return ranFinish ? failure : lastViolation;
  }

  /** Whether this thread cannot go on until {@code other} has ended. */
  boolean encloses(ThreadState other) {
    Run run = other.run;
    ThreadState caller = run == null ? null : (ThreadState) run.caller();
    ThreadState beneath = other.beneath;
    return isOrEncloses(caller) || (beneath != caller && isOrEncloses(beneath));
  }

  private boolean isOrEncloses(@Nullable ThreadState other) {
    return other != null && (other == this || encloses(other));
  }

  @Override
  public String toString() {
    Thread thread = javaThread;
    String name = thread == null ? "" : Text.nameOf(thread);
    if (taskOrigin == null) {
      return thread == null ? "a thread that is just starting" : name;
    }
    String task = taskOrigin.isKnown() ? "the task from " + taskOrigin.topFrame() : "a task";
    return task + (thread == null ? " (not started)" : " on " + name);
  }
}
