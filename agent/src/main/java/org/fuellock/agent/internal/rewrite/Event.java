package org.fuellock.agent.internal.rewrite;

import static org.fuellock.agent.internal.jdk.Part.CORE;
import static org.fuellock.agent.internal.jdk.Part.SITES;
import static org.fuellock.agent.internal.jdk.Part.TASKS;
import static org.fuellock.agent.internal.jdk.Part.TESTS;

import org.fuellock.agent.internal.jdk.Part;

/** What a hook reports. It passes two objects, of which those not named here are null. */
public enum Event {
  /** The new thread. */
  THREAD_STARTS(CORE),
  /** The uncaught exception. */
  THREAD_DIES(SITES),
  THREAD_ENDS(CORE),
  /** The virtual thread. */
  THREAD_MOUNTS(CORE),
  /** The thread that is about to be unparked. */
  UNPARKS(CORE),
  /** An {@code Error} that the handler returns is thrown from the park. */
  UNPARKED(CORE),
  /** Two booleans: whether to share the lock, and whether an interrupt ends the wait. */
  QUEUES(CORE),
  /** The thread or future, and null afterwards. */
  JOINS(CORE),
  /** The thread that is about to be interrupted. */
  INTERRUPTS(TESTS),

  /** The pool. */
  POOL_MADE(SITES),
  /** The task. */
  TASK_SUBMITTED(TASKS),
  /** The task and the pool. */
  WORKER_RUNS(TASKS),
  /** The pool. */
  WORKER_ASKS(TASKS),
  /** The task. */
  FORK_JOIN_TASK_RUNS(TASKS),
  /** The task. */
  ASYNC_TASK_RUNS(TASKS),
  /** Follows each of the last two. */
  TASK_RETURNS(TASKS),
  /** The future and the exception. */
  TASK_FAILS(SITES),
  /** The list that {@code shutdownNow} returns. */
  TASKS_DROPPED(TASKS),
  /** The task and the pool. */
  TASK_REJECTED(TASKS),
  /** The task. */
  TASK_DISCARDED(TASKS),

  /** The semaphore and the number. */
  PERMITS_TAKEN(SITES),
  /** The semaphore and the number. */
  PERMITS_RELEASED(SITES),
  /** Null and the site, and two nulls afterwards. */
  CALLS(SITES),
  /** This and the next four: the receiver and the site. */
  LOCKED(SITES),
  UNLOCKED(SITES),
  COUNTED_DOWN(SITES),
  WOKE_ONE(SITES),
  WOKE_ALL(SITES),

  /** The test's descriptor. */
  TEST_STARTS(TESTS),
  /** The descriptor and the result. What the handler returns, unless null, replaces the result. */
  TEST_FINISHES(TESTS);

  /** What is turned off if the hook does not fit, or its handler throws. */
  final Part part;

  Event(Part part) {
    this.part = part;
  }
}
