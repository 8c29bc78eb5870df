package org.fuellock.ghost.internal.report;

import java.util.List;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Sightings.Act;
import org.fuellock.ghost.internal.report.Sightings.Awaited;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.report.Sightings.Pool;
import org.fuellock.ghost.internal.report.Sightings.Seen;
import org.fuellock.ghost.internal.report.Sightings.Use;
import org.jspecify.annotations.Nullable;

/**
 * The reports on a program in which no thread can run again. That is certain. Who was to end the
 * wait of the {@code root}, the thread that the others wait for, is a guess, and is worded as one.
 */
public final class StandstillReports {
  private StandstillReports() {}

  public static Report afterLoss(Seen root, Loss loss, List<Seen> shown) {
    String act = Phrases.remedyingAct(root.awaited());
    String cause =
        Phrases.lost(loss) + ", which was probably to " + act + ", " + Phrases.fate(loss);
    return finish(Scene.loss(headline(root, cause), loss), root, shown, remedy(loss, act));
  }

  public static Report inFullPool(Seen root, Pool pool, List<Seen> shown) {
    String cause =
        Phrases.task(pool.queuedSite())
            + ", which is probably to "
            + Phrases.remedyingAct(root.awaited())
            + ", cannot start because "
            + Phrases.workers(pool)
            + (pool.workers() == 1 ? " is waiting" : " are waiting");
    Text text =
        headline(root, cause)
            .paragraph("That pool has " + Phrases.count(pool.queued(), "task") + " queued.");
    String remedy =
        "tasks that wait for each other must all run at once. Give the pool a thread for each, or"
            + " move the queued work to a pool of its own.";
    return finish(text, root, shown, remedy);
  }

  /** The other thread is held up, at first or second hand, by the root. */
  public static Report whileHolding(Seen root, Seen other, List<Seen> shown) {
    String remedy =
        "release that lock before waiting. A wait or an await gives up only its own lock, and a"
            + " latch, a queue, a future or a sleep gives up none.";
    return finish(headline(root, stuck(root, other)), root, shown, remedy);
  }

  /** The other thread waits too, and nothing but that links it to the root. */
  public static Report besideStuck(Seen root, Seen other, @Nullable Loss last, List<Seen> shown) {
    String remedy =
        "see what that thread needs. If each of the two waits for the other, have one do its own"
            + " part before it waits. Release a lock of your own making in a finally block.";
    return finish(lastToEnd(headline(root, stuck(root, other)), root, last), root, shown, remedy);
  }

  /** Says what the history of the awaited object suggests; {@code last} ended most recently. */
  public static Report unexplained(Seen root, @Nullable Loss last, List<Seen> shown) {
    Awaited wait = root.awaited();
    List<Use> uses = wait.uses();
    Use latest = uses.isEmpty() ? null : uses.get(uses.size() - 1);
    if (total(uses, Act.TOOK) > total(uses, Act.RELEASED)) {
      String cause =
          Phrases.count(total(uses, Act.TOOK), "permit")
              + " taken and "
              + total(uses, Act.RELEASED)
              + " released, so permits have probably leaked";
      String remedy =
          "release exactly one permit for each that is taken, in a finally block, on every path:"
              + " retries, failures and cancellations included.";
      return finish(headline(root, cause), root, shown, remedy);
    }
    if (latest != null && (latest.act() == Act.WOKE_ONE || latest.act() == Act.WOKE_ALL)) {
      return afterWakeUp(root, latest, shown);
    }
    String act = Phrases.remedyingAct(wait);
    Text text = headline(root, "no thread that could " + act + " can ever run again");
    return finish(lastToEnd(text, root, last), root, shown, generalRemedy(wait));
  }

  /** The idle thread is not a daemon, and all else has ended. */
  public static Report neverExits(Seen idle, @Nullable Pool pool) {
    String site = pool == null ? null : pool.site();
    String owner =
        pool == null
            ? "its timer"
            : site == null ? "its pool" : "the pool made at " + Phrases.brief(site);
    String headline =
        "The JVM cannot exit: main has ended, but " + idle.name() + " stays idle, because ";
    String remedy =
        "shut it down when the work is done, in a finally block, or give it daemon threads.";
    return finish(
        new Text(headline + owner + " was never shut down."), idle, List.of(idle), remedy);
  }

  static String remedy(Loss loss, String act) {
    return switch (loss.ending()) {
      case TASK_DROPPED ->
          "shutdownNow() never runs what is queued. Wait for that work first, or use shutdown(); or"
              + (" run the tasks that it returns, or " + act + " in their place.");
      case TASK_REJECTED ->
          "a rejected task never runs. Let the rejection reach whoever waits, or "
              + act
              + " in the pool's rejection handler.";
      case THREAD_ENDED, TASK_ENDED ->
          "find the path on which it ends first, and " + act + " there too, in a finally block.";
      default ->
          "mend that exception. And let the waiter go on every path: "
              + (act + " in a finally block, or on any Throwable, and pass the failure on.");
    };
  }

  private static Report afterWakeUp(Seen root, Use latest, List<Seen> shown) {
    String site = latest.site();
    String last = "the last wake-up" + (site == null ? "" : ", at " + Phrases.brief(site) + ",");
    boolean one = latest.act() == Act.WOKE_ONE;
    String cause =
        last
            + (one
                ? " was for one waiter only, and probably went to another or came too early"
                : " probably came too early");
    String remedy =
        "test the condition before each wait, in a loop, under the same lock: a wake-up is not kept"
            + " for a thread that comes later. And "
            + (one ? "use signalAll() or notifyAll()," : "wake the waiters")
            + " after every change that a waiter may need.";
    return finish(headline(root, cause), root, shown, remedy);
  }

  private static String generalRemedy(Awaited wait) {
    return switch (wait.doing()) {
      case LATCH ->
          "count down on every path, in a finally block, and as often as the latch's count.";
      case TAKE -> "have the producer say when it stops, with a last item or an interrupt.";
      case PUT ->
          "keep a consumer running for as long as there are producers, or use a timed offer.";
      case BARRIER ->
          "have as many threads arrive as there are parties. One that leaves early must deregister, or break the barrier.";
      case STAMPED_LOCK ->
          "a StampedLock is not reentrant. Do not take it twice, and unlock it in a finally block.";
      case RETRY ->
          "if this is a lock, release it on every path, in a finally block; do not take it twice;"
              + " and take such locks in one order. Else see who was to provide it.";
      case JOIN -> "start the work before main waits for ever, or let main return.";
      default ->
          "find the path on which nobody gets to "
              + Phrases.remedyingAct(wait)
              + ", and do so there too.";
    };
  }

  private static String stuck(Seen root, Seen other) {
    String act = Phrases.remedyingAct(root.awaited());
    return other.name() + ", which is probably to " + act + ", " + Phrases.waits(other.awaited());
  }

  private static Text lastToEnd(Text text, Seen root, @Nullable Loss last) {
    String act = Phrases.remedyingAct(root.awaited());
    return last == null
        ? text
        : Scene.loss(
            text.paragraph("The last thread to end may have been meant to " + act + "."), last);
  }

  private static long total(List<Use> uses, Act act) {
    return uses.stream().filter(use -> use.act() == act).mapToLong(Use::count).sum();
  }

  private static Text headline(Seen root, String cause) {
    boolean self =
        root.awaited().doing() == Doing.JOIN && root.awaited().subject().equals(root.name());
    return new Text(
        "Standstill: "
            + (self ? root.name() + " joins itself" : Phrases.who(root))
            + "; "
            + cause
            + ".");
  }

  private static Report finish(Text text, Seen root, List<Seen> shown, String remedy) {
    return Scene.uses(Scene.threads(text, shown), root.awaited().uses())
        .remedy(Kind.STANDSTILL, remedy);
  }
}
