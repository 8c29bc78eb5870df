package org.fuellock.examples;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fuellock.examples.hangs.FailedWorker;
import org.fuellock.examples.hangs.JoinUnderLock;
import org.fuellock.examples.hangs.LeakyTask;
import org.fuellock.examples.hangs.OppositeTransfers;
import org.fuellock.examples.manual.FlagLock;
import org.fuellock.examples.manual.Tally;
import org.fuellock.examples.manual.Turnstile;
import org.fuellock.examples.paper.BusyWaitingHandoff;
import org.fuellock.examples.paper.C2;
import org.fuellock.examples.paper.DistinguishingClient;
import org.fuellock.examples.paper.FlagWait;
import org.fuellock.examples.paper.Handoff;
import org.fuellock.examples.paper.Livelock;
import org.fuellock.locks.AuxLock;
import org.fuellock.locks.CohortLock;
import org.fuellock.locks.SpinLock;
import org.fuellock.locks.TicketLock;

/** A program that can be run by name. */
record Example(String name, Ending ending, String summary, Program program) {
  enum Ending {
    FINISHES,
    EXITS,
    HANGS
  }

  interface Program {
    void run() throws InterruptedException;
  }

  private static final List<Supplier<AuxLock>> FAIR = List.of(TicketLock::new, CohortLock::new);
  private static final List<Supplier<AuxLock>> EVERY =
      List.of(SpinLock::new, TicketLock::new, CohortLock::new);

  static final List<Example> ALL =
      List.of(
          finishes("flag-wait", "a thread spins on a flag", FlagWait::run),
          finishes(
              "handoff",
              "one thread locks and another unlocks, on every lock",
              on(EVERY, Handoff::run)),
          finishes(
              "busy-waiting-handoff",
              "the same, and the unlocker spins, on every lock",
              on(EVERY, BusyWaitingHandoff::run)),
          finishes(
              "c2", "a poller cannot starve a writer for ever, on every lock", on(EVERY, C2::run)),
          finishes(
              "distinguishing-client",
              "the ticket and cohort locks pay for their bypasses",
              on(FAIR, DistinguishingClient::run)),
          new Example(
              "handoff-exit",
              Ending.EXITS,
              "the handoff's unlocker comes early and exits",
              () -> Handoff.runToExit(new SpinLock())),
          hangs("opposite-transfers", "two locks are taken in both orders", OppositeTransfers::run),
          hangs("leaky-task", "a pool task forgets to unlock", LeakyTask::run),
          hangs("failed-worker", "the worker that owes a count-down throws", FailedWorker::run),
          hangs(
              "join-under-lock", "a thread is joined under the lock it needs", JoinUnderLock::run),
          hangs(
              "bypassed-client",
              "the distinguishing client starves on the spin lock",
              () -> DistinguishingClient.runBypassed(new SpinLock("unfair"), 100)),
          hangs("livelock", "two threads juggle their obligations", () -> Livelock.run(100)),
          hangs(
              "overspent", "a loop takes one turn more than it has fuel for", Turnstile::overspend),
          hangs("tally", "a loop on a cohort lock misses its end", Tally::run),
          hangs("abandoned", "a thread dies holding a lock of our own making", FlagLock::abandon));

  private static Example finishes(String name, String summary, Program program) {
    return new Example(name, Ending.FINISHES, summary, program);
  }

  private static Example hangs(String name, String summary, Program program) {
    return new Example(name, Ending.HANGS, summary, program);
  }

  private static Program on(List<Supplier<AuxLock>> locks, Consumer<AuxLock> program) {
    return () -> locks.forEach(lock -> program.accept(lock.get()));
  }
}
