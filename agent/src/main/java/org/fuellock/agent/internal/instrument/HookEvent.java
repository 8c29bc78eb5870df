package org.fuellock.agent.internal.instrument;

import static org.fuellock.agent.internal.config.Feature.BUSY_WAITS;
import static org.fuellock.agent.internal.config.Feature.CORE;
import static org.fuellock.agent.internal.config.Feature.FUEL;
import static org.fuellock.agent.internal.config.Feature.LAMBDAS;
import static org.fuellock.agent.internal.config.Feature.ORDER;
import static org.fuellock.agent.internal.config.Feature.SITES;
import static org.fuellock.agent.internal.config.Feature.SUREFIRE;
import static org.fuellock.agent.internal.config.Feature.TASKS;
import static org.fuellock.agent.internal.config.Feature.TESTS;

import org.fuellock.agent.internal.config.Feature;

/**
 * The events that a <b>hook</b>, a static call inserted into a method, can report. Each comment
 * names the arguments. Most hooks pass two objects, of which those not named are null.
 */
public enum HookEvent {
  /** The new thread. */
  THREAD_STARTS(CORE),
  /** The uncaught exception. */
  THREAD_DIES(SITES),
  THREAD_ENDS(CORE),
  /** The virtual thread. */
  THREAD_MOUNTS(CORE),
  /** The thread that is about to be unparked. */
  UNPARKS(CORE),
  UNPARKED(CORE, Signature.THROWING),
  /** The limit of a timed park, in nanoseconds. */
  PARKS_FOR(CORE),
  /** The deadline of a timed park, in milliseconds since the epoch. */
  PARKS_UNTIL(CORE),
  /** The limit of a join of a thread, in milliseconds. */
  JOINS_FOR(CORE),
  /** The limit of an {@code Object.wait} or a sleep, in milliseconds, and the site. */
  PAUSES(CORE),
  /** Two booleans: whether to share the lock, and whether an interrupt ends the wait. */
  QUEUES(CORE),
  /** The thread or future, and null afterwards. */
  JOINS(CORE),
  /** The thread that is about to be interrupted. */
  INTERRUPTS(TESTS),
  /** The JVM is about to halt, or has run its shutdown hooks after its last thread. */
  JVM_ENDS(Feature.HEAP),

  /** The pool. */
  POOL_MADE(SITES),
  /** The pool. */
  POOL_SHUTS_DOWN(SITES),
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
  /** This and the next: the blocking queue. */
  TAKES(SITES),
  PUTS(SITES),
  /** The socket or child process that the thread may block on, and null afterwards. */
  USES_ENDPOINT(SITES),
  /** The server socket channel. */
  LISTENS(SITES),
  /** The process. */
  CHILD_STARTED(SITES),
  /** What a call has returned, and the key of its {@link ResourceSite}. */
  RESOURCE_RETURNED(SITES),
  /** The receiver of a {@code close()}. */
  RESOURCE_CLOSED(SITES),
  /** Null and the site, and two nulls afterwards. */
  CALLS(SITES),
  /** This and the next five: the receiver and the site. */
  LOCKED(SITES, Signature.THROWING),
  TRIED_TO_LOCK(SITES),
  UNLOCKED(SITES),
  COUNTED_DOWN(SITES),
  WOKE_ONE(SITES),
  WOKE_ALL(SITES),

  /** The thread is about to give up a monitor or a lock, for a wait. */
  RELEASES_FOR_WAIT(ORDER, Signature.BARE),
  /** This and the next two: the monitor and the site. */
  ENTERED(ORDER, Signature.THROWING),
  /** In a collection of the JDK. */
  COLLECTION_ENTERED(ORDER, Signature.THROWING),
  /** In a method of such a collection that takes a function. */
  COLLECTION_CALLS_BACK(ORDER, Signature.THROWING),
  /** The thread leaves the monitor that it entered last. */
  EXITED(ORDER, Signature.BARE),
  /** The functions that a copy of the ghost runtime offers, to which the handler adds its own. */
  RUNTIME_CONNECTS(ORDER),
  /** The number of the busy-wait, at its head. */
  POLLS(BUSY_WAITS, Signature.NUMBERED),
  /** The same, for one that calls through an interface: the receiver, and the number. */
  POLLS_THROUGH(BUSY_WAITS, Signature.THROWING),
  /** The class of a lambda, and the factory that has made it. */
  LAMBDA_MADE(LAMBDAS),
  /** The number of the busy-wait, which the thread has left. */
  STOPS_POLLING(BUSY_WAITS, Signature.NUMBERED),
  /** The number of the loop. */
  TURNS(FUEL, Signature.NUMBERED),
  /** How many turns the loop that is about to begin will take, unsigned. */
  WILL_TURN(FUEL, Signature.NUMBERED),
  METHOD_STARTS(FUEL, Signature.BARE),
  /** A number and its {@code TimeUnit}, or a {@code Duration}. */
  SLEEPS(FUEL, Signature.THROWING),
  /** The JUnit Platform's listener, and the test's descriptor. */
  TEST_STARTS(TESTS),
  /** The descriptor and the result. What the handler returns, unless null, replaces the result. */
  TEST_FINISHES(TESTS),
  /** The {@code ParentRunner} and the notifier. */
  JUNIT4_CLASS_STARTS(TESTS),
  /** The {@code ParentRunner}. */
  JUNIT4_CLASS_FINISHES(TESTS),
  /** The notifier and the description. */
  JUNIT4_TEST_STARTS(TESTS),
  /** The failure. What the handler returns, unless null, replaces it. */
  JUNIT4_FAILS(TESTS),
  /** The description. */
  JUNIT4_TEST_FINISHES(TESTS),
  /** The {@code TestNG}. */
  TESTNG_RUNS(TESTS),
  SUREFIRE_SETS_PROPERTIES(SUREFIRE),
  /** Surefire's listener, and its entry for the test set. */
  SUREFIRE_SET_STARTS(SUREFIRE),
  SUREFIRE_SET_COMPLETES(SUREFIRE);

  /** What is turned off if the hook does not fit, or its handler throws. */
  final Feature feature;

  final Signature form;

  /** How a hook is called. All but the first throw an {@code Error} that the handler returns. */
  enum Signature {
    /** With two objects, for one. */
    RETURNING,
    THROWING,
    /** With an {@code int}, for nothing. */
    NUMBERED,
    /** With nothing, in three bytes. The handler gets -1. */
    BARE
  }

  HookEvent(Feature feature) {
    this(feature, Signature.RETURNING);
  }

  HookEvent(Feature feature, Signature form) {
    this.feature = feature;
    this.form = form;
  }
}
