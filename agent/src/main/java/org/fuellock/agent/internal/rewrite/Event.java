package org.fuellock.agent.internal.rewrite;

import static org.fuellock.agent.internal.jdk.Part.BUSY_WAITS;
import static org.fuellock.agent.internal.jdk.Part.CORE;
import static org.fuellock.agent.internal.jdk.Part.FUEL;
import static org.fuellock.agent.internal.jdk.Part.LAMBDAS;
import static org.fuellock.agent.internal.jdk.Part.ORDER;
import static org.fuellock.agent.internal.jdk.Part.SITES;
import static org.fuellock.agent.internal.jdk.Part.TASKS;
import static org.fuellock.agent.internal.jdk.Part.TESTS;

import org.fuellock.agent.internal.jdk.Part;

/** What a hook reports. Most pass two objects, of which those not named here are null. */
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
  UNPARKED(CORE, Form.THROWING),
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
  /** This and the next five: the receiver and the site. */
  LOCKED(SITES, Form.THROWING),
  TRIED_TO_LOCK(SITES),
  UNLOCKED(SITES),
  COUNTED_DOWN(SITES),
  WOKE_ONE(SITES),
  WOKE_ALL(SITES),

  /** The thread is about to give up a monitor or a lock, for a wait. */
  LENDS(ORDER, Form.BARE),
  /** This and the next two: the monitor and the site. */
  ENTERED(ORDER, Form.THROWING),
  /** In a collection of the JDK. */
  COLLECTION_ENTERED(ORDER, Form.THROWING),
  /** In a method of such a collection that takes a function. */
  COLLECTION_CALLS_BACK(ORDER, Form.THROWING),
  /** The thread leaves the monitor that it entered last. */
  EXITED(ORDER, Form.BARE),
  /** The functions that a copy of the ghost runtime offers, to which the handler adds its own. */
  RUNTIME_CONNECTS(ORDER),
  /** The number of the busy-wait, at its head. */
  POLLS(BUSY_WAITS, Form.NUMBERED),
  /** The same, for one that calls through an interface: the receiver, and the number. */
  POLLS_THROUGH(BUSY_WAITS, Form.THROWING),
  /** The class of a lambda, and the factory that has made it. */
  LAMBDA_MADE(LAMBDAS),
  /** The number of the busy-wait, which the thread has left. */
  STOPS_POLLING(BUSY_WAITS, Form.NUMBERED),
  /** The number of the loop. */
  TURNS(FUEL, Form.NUMBERED),
  /** How many turns the loop that is about to begin will take, unsigned. */
  WILL_TURN(FUEL, Form.NUMBERED),
  METHOD_STARTS(FUEL, Form.BARE),
  /** A number and its {@code TimeUnit}, or a {@code Duration}. */
  SLEEPS(FUEL, Form.THROWING),
  /** The test's descriptor. */
  TEST_STARTS(TESTS),
  /** The descriptor and the result. What the handler returns, unless null, replaces the result. */
  TEST_FINISHES(TESTS);

  /** What is turned off if the hook does not fit, or its handler throws. */
  final Part part;

  final Form form;

  /** How a hook is called. All but the first throw an {@code Error} that the handler returns. */
  enum Form {
    /** With two objects, for one. */
    RETURNING,
    THROWING,
    /** With an {@code int}, for nothing. */
    NUMBERED,
    /** With nothing, in three bytes. The handler gets -1. */
    BARE
  }

  Event(Part part) {
    this(part, Form.RETURNING);
  }

  Event(Part part, Form form) {
    this.part = part;
    this.form = form;
  }
}
