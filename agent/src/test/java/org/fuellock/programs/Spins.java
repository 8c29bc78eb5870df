package org.fuellock.programs;

import static org.fuellock.programs.Kit.start;

import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;

/** Busy-waits that nobody can end. */
public final class Spins {
  private static volatile boolean ready;
  private static volatile boolean answered;

  private Spins() {}

  private static void load() {
    throw new IllegalStateException("no config");
  }

  /** The paper's wait for a flag. */
  static void flagWait(Runnable first) {
    start(
        "setter",
        () -> {
          first.run();
          ready = true;
        });
    while (!ready) {
      Thread.yield();
    }
  }

  /** The paper's handoff: one thread takes the lock, and another releases it. */
  static void handoff(boolean releases) throws Exception {
    HomeMadeLock lock = new HomeMadeLock();
    AtomicBoolean handed = new AtomicBoolean();
    Thread heir =
        start(
            "heir",
            () -> {
              while (!handed.get()) {
                Thread.sleep(1);
              }
              if (releases) {
                Kit.pause();
                lock.release();
              }
            });
    lock.acquire();
    handed.set(true);
    lock.acquire();
    heir.join();
  }

  @Hangs(
      value =
          "Standstill: thread \"main\" polls Spins.ready in the loop at Spins.flagWait(Spins.java:*); thread \"setter\", which was probably to change it, died of java.lang.IllegalStateException: no config.",
      shows = "Spins.load(")
  static void setterOfTheFlagDies() {
    flagWait(Spins::load);
  }

  @Hangs(
      value =
          "Standstill: thread \"main\" keeps trying to take HomeMadeLock.held in the loop at HomeMadeLock.acquire(*); thread \"heir\", which was probably to make it available, ended.",
      shows = {"Thread \"heir\"\n  was started", "Spins.handoff("})
  static void heirOfTheLockForgetsIt() throws Exception {
    handoff(false);
  }

  @Hangs(
      "Standstill: thread \"main\" polls Spins.answered in *; thread \"peer\", which is probably to change it, polls Spins.ready in *")
  static void eachPollsForTheOther() throws Exception {
    start(
        "peer",
        () -> {
          while (!ready) {
            Thread.sleep(5);
          }
          answered = true;
        });
    while (!answered) {
      Thread.sleep(5);
    }
    ready = true;
  }

  @Hangs(
      "Standstill: thread \"main\" polls *; thread \"setter\", which is probably to change it, waits for a CountDownLatch*")
  static void setterIsStuckBehindALambda() throws Exception {
    start(
        "setter",
        () -> {
          new CountDownLatch(1).await();
          ready = true;
        });
    Kit.until(() -> ready);
  }

  @Hangs(
      "Standstill: thread \"main\" polls *; thread \"setter\", which is probably to change it, waits for the monitor of Spins.class, held by thread \"main\".")
  static synchronized void pollsWhileHoldingWhatTheSetterNeeds() throws Exception {
    start(
        "setter",
        () -> {
          synchronized (Spins.class) {
            ready = true;
          }
        });
    while (!ready) {
      Thread.sleep(5);
    }
  }

  @Hangs(
      "Standstill: thread \"spinner\" keeps trying to take *; thread \"main\", which is probably to make it available, joins thread \"spinner\".")
  static void holderJoinsTheSpinner() throws Exception {
    HomeMadeLock lock = new HomeMadeLock();
    lock.acquire();
    start("spinner", lock::acquire).join();
  }

  /** The way out of the first loop is the head of the second. */
  @Hangs("Standstill: thread \"main\" polls Spins.answered in *")
  static void secondOfTwoSpinsInARow() {
    ready = true;
    while (!ready) {}
    while (!answered) {}
  }

  private static void until(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(1);
    }
  }

  @Hangs("Standstill: thread \"main\" polls Spins.ready in the loop at Spins.until(*")
  static void oneHelperServesAClockAndAFlag() throws Exception {
    long start = System.nanoTime();
    until(() -> System.nanoTime() - start > 0);
    until(() -> ready);
  }

  @Hangs("Standstill: thread * polls Future.isDone() in *cannot start because the only worker of *")
  static void pollsATaskThatIsQueuedBehindIt() throws Exception {
    ExecutorService pool = Kit.daemonPool(1);
    pool.submit(
            () -> {
              Future<?> inner = pool.submit(() -> {});
              while (!inner.isDone()) {
                Thread.sleep(1);
              }
              return null;
            })
        .get();
  }

  @Hangs("Standstill: thread \"main\" waits for a CountDownLatch*")
  static void anInterruptedPollIsOverAndAPollingHeartbeatHidesNothing() throws Exception {
    Kit.Body poll =
        () -> {
          while (!ready) {
            Thread.sleep(5);
          }
        };
    Kit.daemon(Kit.unchecked(poll)).start();
    Thread.currentThread().interrupt();
    Kit.unchecked(poll).run();
    Thread.interrupted();
    new CountDownLatch(1).await();
  }
}
