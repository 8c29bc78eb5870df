package org.fuellock.agent.internal.record;

import java.util.function.Supplier;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.jspecify.annotations.Nullable;

/**
 * What the hooks have recorded of one live thread. Only that thread writes it, unless a field says
 * otherwise.
 *
 * <p>A thread that has been unparked still looks parked until it is scheduled, however long that
 * takes. So the waker sets {@link #woken} before it unparks, and the thread, back from its park,
 * counts a move and then clears the flag. Whoever reads the flag and then the moves sees one or the
 * other. A permit that outlasts the flag ends a later park for nothing: the thread has by then seen
 * all that its waker did.
 */
public final class ThreadRecord {
  public final Thread thread;
  public final long id;
  public final boolean isVirtual;

  /** Whose code started it. */
  public final CodeOwner origin;

  public final @Nullable String startSite;

  public final HeldLocks holds = new HeldLocks();
  public final BusyWaitProgress busyWait = new BusyWaitProgress();
  public final FuelMeter meter = new FuelMeter();
  public final WaitDeadline deadline = new WaitDeadline();
  public final SampleSlot lastSample = new SampleSlot();
  public final QueueUse queues = new QueueUse();

  /** Whether it has given up one of its locks or monitors for a wait, since it last had none. */
  public boolean releasedForWait;

  /** Whether it is in a hook that may run into other hooks, which then do nothing. */
  public boolean busy;

  /** The place in the program from which it is calling the JDK, for the hook in there. */
  @Nullable String callSite;

  /** How the task that it is running has failed, if it has. */
  @Nullable Failure failure;

  /** The socket or child process that it is in a call on. Racy: it is read of a long wait. */
  @Nullable Object endpoint;

  /** Counts those calls. Racy: it is read only to see whether it grows. */
  int endpointCalls;

  /** Counts the parks that another thread has ended. Published by {@link #parks}. */
  long wakeUps;

  /** The {@code nanoTime} until which it has used up its walks of the stack for tasks' sites. */
  long walksPaidUntil = System.nanoTime();

  volatile boolean woken;

  /** Counts its returns from a park. */
  volatile long parks;

  /** Counts a virtual thread's turns on a carrier, which writes this. */
  volatile long mounts;

  /** The thread or future that it is inside a join of. */
  volatile @Nullable Object awaited;

  /** How it last queued for a lock. */
  volatile boolean asksShared;

  volatile boolean asksInterruptibly;

  volatile @Nullable Object pool;
  volatile @Nullable RunningTask task;

  /** The test that it is running, or else that of its starter. */
  private volatile @Nullable TestRun test;

  private volatile boolean runsTests;

  /**
   * Left by the watchdog: what the thread is to throw when it is next back from a park or a turn.
   */
  private volatile @Nullable Supplier<@Nullable Error> escape;

  ThreadRecord(
      Thread thread, CodeOwner origin, @Nullable String startSite, @Nullable TestRun test) {
    this.thread = thread;
    this.id = JdkThreads.id(thread);
    this.isVirtual = JdkThreads.isVirtual(thread);
    this.origin = origin;
    this.startSite = startSite;
    this.test = test;
  }

  public boolean isMain() {
    return id == JdkThreads.MAIN_ID;
  }

  public boolean isWoken() {
    return woken;
  }

  public long moves() {
    return parks + mounts;
  }

  public long parks() {
    return parks;
  }

  public long wakeUps() {
    return wakeUps;
  }

  public @Nullable Object endpoint() {
    return endpoint;
  }

  public int endpointCalls() {
    return endpointCalls;
  }

  public @Nullable Object awaited() {
    return awaited;
  }

  public boolean asksShared() {
    return asksShared;
  }

  public boolean asksInterruptibly() {
    return asksInterruptibly;
  }

  /** Returns the pool that it is a worker of. */
  public @Nullable Object pool() {
    return pool;
  }

  /** Returns the innermost task that it is running. */
  public @Nullable RunningTask task() {
    return task;
  }

  /** Returns the test that it works for, which may have ended. */
  public @Nullable TestRun test() {
    TestRun own = test;
    RunningTask running = task;
    boolean runsIt = own != null && own.runner() == this;
    return runsIt || running == null || running.test() == null ? own : running.test();
  }

  /** Whether it runs the code of an open test: as its thread, or as one that the runner lent it. */
  public boolean isTestBody() {
    TestRun present = test();
    return present != null
        && present.isOpen()
        && (present.runner() == this || (origin == CodeOwner.RUNNER && !runsTests));
  }

  public boolean runsTests() {
    return runsTests;
  }

  void runTest(@Nullable TestRun next) {
    runsTests = true;
    test = next;
  }

  public void setEscape(@Nullable Supplier<@Nullable Error> escape) {
    this.escape = escape;
  }

  /** Returns what it is to throw, if it is being freed from a hang. */
  public @Nullable Error takeEscape() {
    Supplier<@Nullable Error> taken = escape;
    if (taken == null) {
      return null;
    }
    escape = null;
    return taken.get();
  }
}
