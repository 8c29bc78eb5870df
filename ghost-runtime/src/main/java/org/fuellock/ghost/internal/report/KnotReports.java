package org.fuellock.ghost.internal.report;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Sightings.Awaited;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.report.Sightings.Pool;
import org.fuellock.ghost.internal.report.Sightings.Seen;

/** The reports on waits whose debtors were inferred: they form a cycle, or one is gone. */
public final class KnotReports {
  private static final int MAX_LINKS = 4;

  private record Diagnosis(String headline, String remedy) {}

  private KnotReports() {}

  /**
   * Reports a cycle.
   *
   * @param cycle each waits for the next, and the last for the first
   * @param shown the threads to describe
   */
  public static Report deadlock(List<Seen> cycle, List<Seen> shown) {
    Diagnosis diagnosis = diagnose(cycle);
    return Scene.threads(new Text(diagnosis.headline() + "."), shown)
        .remedy(Kind.DEADLOCK, diagnosis.remedy());
  }

  public static Report abandoned(Seen waiter, Loss loss, List<Seen> shown) {
    Awaited wait = waiter.awaited();
    String headline =
        wait.doing().isLock()
            ? wait.subject() + ": " + Phrases.lost(loss) + " never unlocked it, and "
            : Phrases.task(wait.site()) + ", which ";
    Text text =
        new Text(waiter.name() + " would wait for ever for " + headline + Phrases.fate(loss) + ".");
    String remedy =
        wait.doing().isLock()
            ? "match every lock() with an unlock() in a finally block, on every path."
            : StandstillReports.remedy(loss, "cancel its future");
    return Scene.threads(Scene.loss(text, loss), shown).remedy(Kind.ABANDONED, remedy);
  }

  private static Diagnosis diagnose(List<Seen> cycle) {
    Pool pool = find(cycle, Doing.QUEUED_TASK).map(seen -> seen.awaited().pool()).orElse(null);
    if (pool != null) {
      return starvation(cycle, pool);
    }
    if (find(cycle, Doing.CARRIER).isPresent()) {
      return new Diagnosis(
          "Every carrier is pinned: " + chain(cycle, Doing.CARRIER),
          "do not wait where a virtual thread is pinned: in a class initialiser, under a native"
              + " frame, or before JDK 24 in synchronized code. Run that part first, or on a"
              + " platform thread.");
    }
    if (find(cycle, Doing.EXIT).isPresent()) {
      return new Diagnosis(
          "Deadlock at exit: " + chain(cycle, Doing.EXIT),
          "System.exit waits for every shutdown hook, and never returns. Call it with no lock held,"
              + " and neither from a hook nor from a thread that a hook waits for.");
    }
    if (find(cycle, Doing.CLASS_INIT).isPresent()) {
      return new Diagnosis(
          "Deadlock in class initialisation: " + chain(cycle, Doing.CLASS_INIT),
          "a static initialiser holds its class as if by a lock. Move what uses the other class, or"
              + " waits for the other thread, out of the initialiser; or initialise the class on"
              + " one thread before the others start.");
    }
    return cycle.size() == 1 ? alone(cycle.get(0)) : among(cycle);
  }

  private static Diagnosis starvation(List<Seen> cycle, Pool pool) {
    boolean one = pool.workers() == 1;
    String how =
        cycle.size() == 1
            ? (one ? " waits for a task that is" : " wait for tasks that are") + " queued in it"
            : (one ? " is" : " are") + " stuck: " + chain(cycle, Doing.QUEUED_TASK);
    return new Diagnosis(
        "Pool starvation: " + Phrases.workers(pool) + how,
        "a task must not wait, directly or through another thread, for a task of its own pool. Run"
            + " the inner task in place, give it a pool of its own, or chain it with thenCompose."
            + " More workers only put the hang off.");
  }

  private static Diagnosis alone(Seen thread) {
    String deadlock = "Deadlock: " + thread.name();
    return switch (thread.awaited().doing()) {
      case JOIN ->
          new Diagnosis(
              deadlock + " joins itself",
              "this code can run on the thread that it waits for. Skip the join when that thread is"
                  + " Thread.currentThread(), or call this from another thread.");
      case WRITE_LOCK ->
          new Diagnosis(
              deadlock
                  + " asks for "
                  + thread.awaited().subject()
                  + " while it holds the read lock",
              "a read lock cannot be upgraded. Release it before taking the write lock, and check"
                  + " the state again; or take the write lock from the start.");
      default ->
          new Diagnosis(
              deadlock + " waits for the result of the task that it is itself running",
              "return the result from the task, and wait for it outside; or chain the next step to"
                  + " the future without waiting.");
    };
  }

  private static Diagnosis among(List<Seen> cycle) {
    String remedy;
    if (!cycle.stream().allMatch(thread -> thread.awaited().doing().isLock())) {
      remedy =
          cycle.stream().anyMatch(thread -> thread.awaited().doing().isLock())
              ? "release the lock before waiting for a thread or a task that needs it."
              : "each of these needs the next to finish first. Take out one of the waits.";
    } else if (find(cycle, Doing.READ_LOCK).isPresent()) {
      remedy =
          "a reader waits for a writer that holds the lock or is queued for it, so read locks need"
              + " an order too. Take these locks in the same order everywhere.";
    } else {
      remedy =
          "take these locks in the same order everywhere (two of one sort, by an id), or release"
              + " the first before calling the code that takes the second.";
    }
    return new Diagnosis("Deadlock: " + chain(cycle, cycle.get(0).awaited().doing()), remedy);
  }

  private static Optional<Seen> find(List<Seen> cycle, Doing doing) {
    return cycle.stream().filter(thread -> thread.awaited().doing() == doing).findFirst();
  }

  /** Goes round the cycle, from the first thread that does this. */
  private static String chain(List<Seen> cycle, Doing first) {
    int start = cycle.indexOf(find(cycle, first).orElseThrow());
    String links =
        IntStream.range(0, Math.min(cycle.size(), MAX_LINKS))
            .mapToObj(i -> Phrases.waits(cycle.get((start + i) % cycle.size()).awaited()))
            .collect(joining(", which "));
    String rest = cycle.size() > MAX_LINKS ? ", and so on round the cycle" : "";
    return cycle.get(start).name() + " " + links + rest;
  }
}
