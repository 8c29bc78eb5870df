package org.fuellock.programs;

import java.util.List;

/** Loops that are never run. Each calls {@link #here} once, and is named for how it ends. */
public final class LoopExits {
  private static volatile boolean done;
  private static int count;

  private LoopExits() {}

  private static void here() throws InterruptedException {}

  static void never() throws Exception {
    while (true) {
      if (done) {
        here();
      }
    }
  }

  static void neverButByAnException() {
    while (true) {
      try {
        here();
      } catch (InterruptedException e) {
        return;
      }
    }
  }

  static void byItselfWithACounter() throws Exception {
    for (long i = 0; i < 9; i++) {
      here();
    }
  }

  static void byItselfWithAField() throws Exception {
    do {
      here();
      count++;
    } while (count < 9);
  }

  static void byItselfWithAnIterator(List<String> names) throws Exception {
    for (String unused : names) {
      here();
    }
  }

  static void byItselfWithTheClock(long end) throws Exception {
    while (System.nanoTime() < end) {
      here();
    }
  }

  static void onConditionWhileItCounts() throws Exception {
    for (int i = 0; ; i++) {
      if (done) {
        break;
      }
      here();
    }
  }

  static void byItselfAroundARetriedCall() {
    for (int i = 0; i < 9; i++) {
      while (true) {
        try {
          here();
          break;
        } catch (InterruptedException e) {
          count++;
        }
      }
    }
  }

  static int onConditionThatACallSucceeds(List<String> names) throws Exception {
    while (true) {
      try {
        return Integer.parseInt(names.get(0));
      } catch (NumberFormatException e) {
        here();
      }
    }
  }

  static void onConditionInsideACountedLoop() throws Exception {
    for (int i = 0; i < 9; i++) {
      while (!done) {
        here();
        count++;
      }
    }
  }
}
