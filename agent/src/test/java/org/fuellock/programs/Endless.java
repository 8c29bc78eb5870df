package org.fuellock.programs;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Loops that only fuel ends, and programs that must not run out. The budget is 100,000. */
public final class Endless {
  private static volatile boolean ready;
  private static boolean inUse = true;
  private static int attempts;

  private Endless() {}

  private static int sum(int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += i;
    }
    return sum;
  }

  private static void evict(Deque<Integer> logins) {
    if (sum(10_000) < logins.getFirst()) {
      logins.removeFirst();
    }
  }

  @Hangs(
      value =
          "Out of fuel: thread \"main\" burned its 100000 units in the loop at Endless.evictsNothing(*",
      shows = "The last unit went\n*Endless.sum(")
  static void evictsNothing() {
    Deque<Integer> logins = new ArrayDeque<>(List.of(0));
    while (!logins.isEmpty()) {
      evict(logins);
    }
  }

  private static void reconnect() throws InterruptedException {
    while (attempts < 3) {
      attempts = 0;
      TimeUnit.MILLISECONDS.sleep(10);
      attempts++;
    }
  }

  @Hangs(
      value = "Out of fuel: * in the loop at Endless.reconnect(*",
      shows = "this loop took 5 turns")
  static void retriesForEverInsideAFiniteLoop() throws Exception {
    for (int server = 0; server < 3; server++) {
      attempts = server == 2 ? 0 : 3;
      reconnect();
    }
  }

  @Hangs("Out of fuel: * in the loop at Endless.evictsNothing(*")
  static void getsStuckLateInAFiniteLoop() {
    for (int i = 0; i < 70; i++) {
      sum(1000);
      if (i == 69) {
        evictsNothing();
      }
    }
  }

  @Hangs("Out of fuel: * in the loop at Endless.spinsOnAPlainField(*")
  static void spinsOnAPlainField() {
    while (inUse) {}
  }

  @Hangs("Out of fuel: * in the loop at Endless.catchesEverything(*")
  static void catchesEverything() {
    while (true) {
      try {
        sum(10);
      } catch (Throwable t) {
        attempts++;
      }
    }
  }

  @Hangs("Out of fuel: a task on thread * in no loop of the program's own*")
  static void theJdkLoopsInATask() throws Exception {
    Kit.daemonPool(1).submit(() -> Stream.generate(() -> 1).forEach(one -> attempts++)).get();
  }

  @Hangs("Out of fuel: * in the loop at Endless.worksBetweenWaits(*")
  static void worksBetweenWaits() {
    ready = true;
    while (true) {
      if (ready) {
        attempts++;
      }
      while (!ready) {
        Thread.yield();
      }
    }
  }

  private static boolean isReady() {
    return ready;
  }

  /** Together these burn many budgets. */
  static void withinBudget() throws Exception {
    ExecutorService pool = Kit.daemonPool(1);
    for (int task = 0; task < 10; task++) {
      pool.submit(() -> sum(90_000)).get();
    }
    Thread napper =
        Kit.start(
            "napper",
            () -> {
              while (!isReady()) {
                Thread.sleep(200);
              }
            });
    Executors.newSingleThreadScheduledExecutor(Kit::daemon)
        .schedule(() -> ready = true, 300, TimeUnit.MILLISECONDS);
    while (!isReady()) {
      Thread.onSpinWait();
    }
    napper.join();
  }

  @Hangs("Out of fuel: * in the loop at Endless.sum(*")
  static void oneFiniteLoopIsTooLong() {
    sum(Integer.MAX_VALUE);
  }

  /** JaCoCo's probes change the shape of some of these loops, and must not change their cost. */
  static void sleepsPastIt() throws Exception {
    sum(-5);
    sum(500);
    int[] numbers = new int[500];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = i % 2 == 0 ? i : -i;
    }
    for (int i = 0; i < 1000; i++) {
      if (numbers[i] == 0) {
        break;
      }
    }
    Thread.sleep(100);
    System.out.println("went on");
  }
}
