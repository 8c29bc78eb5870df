package org.fuellock.ghost.internal.state;

import static java.util.Objects.requireNonNull;

import java.lang.ref.Cleaner;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.fuellock.ghost.internal.order.Order;
import org.fuellock.ghost.internal.report.Findings.Fate;
import org.fuellock.ghost.internal.report.Findings.ThreadSummary;
import org.fuellock.ghost.internal.report.ReportText;
import org.fuellock.ghost.internal.report.Site;
import org.jspecify.annotations.Nullable;

/** One ghost thread: its obligations, fuel and wait, the Java thread that runs it, and its end. */
public final class ThreadState extends HandleOwner {
  /** For dumps. It keeps none of them alive. */
  private static final Map<Long, WeakReference<ThreadState>> ALL = new ConcurrentSkipListMap<>();

  private static final AtomicLong NUMBERS = new AtomicLong();

  /** Null if the thread is unmetered. */
  public final @Nullable Fuel fuel;

  /** Obligations that any thread may change, under the mutex. */
  public final Obligations owed = new Obligations(this);

  /** Holds of reentrant resources, which only this thread's Java thread changes. */
  public final Obligations held = new Obligations(this);

  public final Waiting waiting = new Waiting(this);
  public final @Nullable ViolationListener listener;

  /** Where it was made, if it is a task. */
  private final @Nullable Site taskOrigin;

  private final Cleaner.Cleanable registration;

  /** Null until a task starts. */
  private volatile @Nullable Thread javaThread;

  private volatile boolean ownsJavaThread;

  /** That of {@link #javaThread}, which alone reads and writes this. */
  private @Nullable GhostContext context;

  /** The ghost thread that the same Java thread was running before, and will go back to. */
  private volatile @Nullable ThreadState beneath;

  private volatile @Nullable Scope scope;
  private volatile @Nullable Throwable failure;
  private volatile boolean ranFinish;

  /** Whether it is a plain thread that is running a task, which may be another test's. */
  private volatile boolean lent;

  /** Whether a test has interrupted it. Guarded by this. */
  private boolean stopped;

  /** Tells what has become of a task that an executor was given, until it starts. */
  private volatile @Nullable Supplier<Fate> submission;

  public ThreadState(
      @Nullable Fuel fuel, @Nullable ViolationListener listener, @Nullable Site taskOrigin) {
    this.fuel = fuel;
    this.listener = listener;
    this.taskOrigin = taskOrigin;
    Long number = NUMBERS.incrementAndGet();
    registration = Order.CLEANER.register(this, () -> ALL.remove(number));
    ALL.put(number, new WeakReference<>(this));
    if (listener != null) {
      listener.enroll(this);
    }
  }

  static ThreadState ofCurrentJavaThread(GhostContext context) {
    ThreadState thread = new ThreadState(null, ViolationListener.inherited(), null);
    thread.own(Thread.currentThread());
    thread.context = context;
    return thread;
  }

  /** Returns the threads that live or have left something behind, oldest first. */
  public static List<ThreadState> all() {
    return ALL.values().stream().map(WeakReference::get).filter(Objects::nonNull).toList();
  }

  /** Gives it a Java thread that ends when it does. */
  public void own(Thread thread) {
    javaThread = thread;
    ownsJavaThread = true;
  }

  public boolean ownsJavaThread() {
    return ownsJavaThread;
  }

  public @Nullable Thread javaThread() {
    return javaThread;
  }

  @Nullable GhostContext carrierIfCurrent() {
    return javaThread == Thread.currentThread() ? context : null;
  }

  void start(GhostContext on, ThreadState onTopOf, @Nullable Scope in) {
    javaThread = Thread.currentThread();
    context = on;
    beneath = onTopOf;
    scope = in;
    submission = null;
    onTopOf.lent = isTask() && onTopOf.beneath == null;
  }

  /** Gives the Java thread back after the end, without an interrupt that was meant for this one. */
  synchronized void leave() {
    requireNonNull(beneath).lent = false;
    if (stopped) {
      Thread.interrupted();
    }
  }

  /** Interrupts its Java thread, unless that has gone on to other work. */
  public synchronized void interrupt() {
    Thread thread = javaThread;
    if (thread != null && !ranFinish && !lent) {
      stopped = true;
      thread.interrupt();
    }
  }

  /** Whether it has started and not ended, and is not just the idle worker of a pool. */
  public boolean isAtWork() {
    Thread thread = javaThread;
    boolean plain = ownsJavaThread && scope == null && thread != null && thread.isAlive();
    return thread != null && !hasEnded() && !lent && !(plain && isIdle(thread));
  }

  /** Whether the thread has died, or sleeps in the JDK with no other code on its stack. */
  static boolean isIdle(Thread thread) {
    if (thread.getState() == Thread.State.RUNNABLE) {
      return false;
    }
    StackTraceElement[] stack = thread.getStackTrace();
    return stack.length == 0
        || (stack[0].getMethodName().matches("(park|wait).*")
            && Arrays.stream(stack).allMatch(frame -> "java.base".equals(frame.getModuleName())));
  }

  boolean isTask() {
    return taskOrigin != null;
  }

  /** Notes that an executor has been given it. A task is dropped only when all of those have. */
  public void submitted(Supplier<Fate> latest) {
    Supplier<Fate> earlier = submission;
    submission =
        earlier == null || earlier.get() != Fate.ALIVE
            ? latest
            : () -> earlier.get() == Fate.ALIVE ? Fate.ALIVE : latest.get();
  }

  Fate fate() {
    Supplier<Fate> queued = submission;
    Fate fate = queued == null ? Fate.ALIVE : queued.get();
    // In this order: a task that has run is not dropped when its pool ends.
    if (javaThread == null && !ranFinish) {
      return fate;
    }
    return !hasEnded() ? Fate.ALIVE : ranFinish ? Fate.FINISHED : Fate.DIED;
  }

  /** Its run hears of a failure before any waiter does, so it comes before those it causes. */
  public void end(@Nullable Throwable why) {
    Scope run = scope;
    if (run != null && why != null) {
      run.fail(why);
    }
    failure = why;
    ranFinish = true;
    if (why == null || obligations().isEmpty()) {
      registration.clean();
    }
  }

  /** After true, all that the thread did is visible: {@code isAlive} synchronizes with its end. */
  public boolean hasEnded() {
    Thread thread = javaThread;
    return ranFinish
        || (thread != null && !thread.isAlive() && thread.getState() == Thread.State.TERMINATED);
  }

  /** Whether this thread cannot go on until {@code other} has ended. */
  public boolean encloses(ThreadState other) {
    Scope run = other.scope;
    ThreadState caller = run == null ? null : run.caller();
    ThreadState under = other.beneath;
    return isOrEncloses(caller) || (under != caller && isOrEncloses(under));
  }

  private boolean isOrEncloses(@Nullable ThreadState other) {
    return other != null && (other == this || encloses(other));
  }

  public @Nullable Fuel copyOfFuel() {
    return fuel == null ? null : fuel.copy();
  }

  /** Returns a snapshot of all that it owes and then all that it holds, oldest first. */
  public List<Obligation> obligations() {
    List<Obligation> all = new ArrayList<>();
    held.addTo(all);
    owed.addTo(all);
    Collections.reverse(all);
    return all;
  }

  public ThreadSummary finding() {
    return finding(fate());
  }

  /** A plain thread's own exception cannot be seen, so its last violation stands in for that. */
  public ThreadSummary finding(Fate fate) {
    return new ThreadSummary(
        toString(),
        obligations().stream().map(Obligation::finding).toList(),
        fuel == null ? null : fuel.toString(),
        fate,
        fate == Fate.FINISHED ? failure : waiting.lastViolation());
  }

  @Override
  public String toString() {
    Thread thread = javaThread;
    String name = thread == null ? "" : ReportText.nameOf(thread);
    if (taskOrigin == null) {
      return thread == null ? "a thread that is just starting" : name;
    }
    String task = taskOrigin.isKnown() ? "the task from " + taskOrigin.topFrame() : "a task";
    return task + (thread == null ? " (not started)" : " on " + name);
  }
}
