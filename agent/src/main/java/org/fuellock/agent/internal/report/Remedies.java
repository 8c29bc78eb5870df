package org.fuellock.agent.internal.report;

import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.Failure;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.ghost.internal.report.CommonWording;

/**
 * The last paragraph of the agent's hang reports: one remedy for each cause. Those that checked
 * mode also gives are in {@link CommonWording}.
 */
final class Remedies {
  // JEP 444 says when a virtual thread is pinned, and JEP 491 what JDK 24 changed.
  static final String PINNED_CARRIERS =
      "do not wait where a virtual thread is pinned: in a class initialiser, under a native frame,"
          + " or before JDK 24 in synchronized code. Run that part first, or on a platform thread.";
  static final String EXIT =
      "System.exit waits for every shutdown hook, and never returns. Call it with no lock held, and"
          + " neither from a hook nor from a thread that a hook waits for.";
  static final String CLASS_INIT =
      "a static initialiser holds its class as if by a lock. Move what uses the other class, or"
          + " waits for the other thread, out of the initialiser; or initialise the class on one"
          + " thread before the others start.";
  static final String PARALLEL_CLASS_INIT =
      "no other thread can run a class's code, lambdas included, until its initialiser has returned."
          + " Make the stream sequential, or move it out of the initialiser.";
  static final String POOL_STARVATION =
      "a task must not wait, directly or through another thread, for a task of its own pool. Run"
          + " the inner task in place, give it a pool of its own, or chain it with thenCompose."
          + " More workers only put the hang off.";
  static final String UPGRADE =
      "a read lock cannot be upgraded. Release it before taking the write lock, and check the state"
          + " again; or take the write lock from the start.";
  static final String READERS_TOO =
      "That goes for read locks too: a reader waits for a writer that holds the lock or is queued.";
  static final String OWN_RESULT =
      "return the result from the task, and wait for it outside; or chain the next step to the"
          + " future without waiting.";
  static final String FULL_POOL =
      "tasks that wait for each other must all run at once. Give the pool a thread for each, or"
          + " move the queued work to a pool of its own.";
  static final String WAIT_UNDER_LOCK =
      CommonWording.howToBreakCycle(1, 0, 1)
          + " A wait or an await gives up only its own lock, and a latch, a queue, a future or a"
          + " sleep gives up none.";
  static final String STUCK_PEER =
      "see what that thread needs. If each of the two waits for the other, have one do its own part"
          + " before it waits. Release a lock of your own making in a finally block.";
  static final String LEAKED_PERMITS =
      "release exactly one permit for each that is taken, in a finally block, on every path:"
          + " retries, failures and cancellations included.";
  static final String NEVER_SHUT_DOWN =
      "shut it down when the work is done, in a finally block, or give it daemon threads.";

  private Remedies() {}

  static String lostWakeUp(boolean wokeOnlyOne) {
    return "test the condition before each wait, in a loop, under the same lock: a wake-up is not"
        + " kept for a thread that comes later. And "
        + (wokeOnlyOne ? "use signalAll() or notifyAll()," : "wake the waiters")
        + " after every change that a waiter may need.";
  }

  /** The same, where the wait may be inside a library, whose latch or queue is out of reach. */
  static String after(Failure failure, ThreadSample waiter, String act) {
    return failure.exception() != null && UserCode.isInLibrary(waiter.stack())
        ? "mend that exception, or catch it before it gets to the library."
        : after(failure, act);
  }

  /** For a thread or task that was to do {@code act}, which is an infinitive. */
  static String after(Failure failure, String act) {
    return switch (failure.ending()) {
      case TASK_DROPPED ->
          "shutdownNow() never runs what is queued. Wait for that work first, or use shutdown(); or"
              + (" run the tasks that it returns, or " + act + " in their place.");
      case TASK_REJECTED ->
          "a rejected task never runs. Let the rejection reach whoever waits, or "
              + (act + " in the pool's rejection handler.");
      case THREAD_ENDED, TASK_ENDED ->
          "find the path on which it ends first, and " + act + " there too, in a finally block.";
      case THREAD_DIED, TASK_FAILED ->
          "mend that exception. And let the waiter go on every path: "
              + (act + " in a finally block, or on any Throwable, and pass the failure on.");
    };
  }

  /** For a wait whose cause is not known, and which therefore has no remedy. */
  static String whereToLook(ThreadSample waiter, Activity wait) {
    if (UserCode.isInLibrary(waiter.stack())) {
      return "see what the library needs in order to return from that call, and what has become of"
          + " whoever was to provide it.";
    }
    return switch (wait) {
      case LATCH -> "see who was to count the latch down, and whether its count is right.";
      case TAKE -> "see who was to put an item in, or to tell the consumer that no more will come.";
      case BARRIER -> "see which of the parties has not arrived, and why.";
      case STAMPED_LOCK -> "see who holds it. That may be this thread: it is not reentrant.";
      case RETRY -> "see who has it, which may be this thread, or who was to provide it.";
      case JOIN -> "see what main stays alive for: no thread is left to do anything.";
      default -> "see who was to " + Phrases.endOf(wait) + ", and what has become of them.";
    };
  }
}
