package org.fuellock.agent.internal.loopanalysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the bytecode of a frame says of its wait, and of its locals. */
class WaitingFramesTest {
  @ParameterizedTest
  @CsvSource({
    "onNew, await, true",
    "onLocal, await, true",
    "onMonitor, wait, true",
    "onField, await, true",
    "onCaptured, await, false",
    "onParameter, await, false",
    "onResult, await, false",
    "onOpenedField, await, false"
  })
  void aWaitOnWhatWasGivenToNobodyIsRecognised(String method, String called, boolean expected)
      throws IOException {
    StackTraceElement frame = new StackTraceElement(Waits.class.getName(), method, null, -1);

    assertEquals(expected, UnsharedWait.isAt(classFile(), frame, called));
  }

  @ParameterizedTest
  @CsvSource({"onNew, 0", "usesItLater, 1", "usesItInAHandler, 1", "usesItNextTurn, 1"})
  void aLocalIsLiveIfAnyPathReadsIt(String method, int live) throws IOException {
    assertEquals(live, LiveLocals.count(classFile(), method, "()V", -1, /* isInCall= */ true));
  }

  private static byte[] classFile() throws IOException {
    try (InputStream in = Waits.class.getResourceAsStream("WaitingFramesTest$Waits.class")) {
      return in.readAllBytes();
    }
  }

  @SuppressWarnings({"WaitNotInLoop", "ReturnValueIgnored"})
  static final class Waits {
    static Object held;
    final CountDownLatch never = new CountDownLatch(1);
    final CountDownLatch opened = new CountDownLatch(1);

    void onNew() throws InterruptedException {
      new CountDownLatch(1).await();
    }

    boolean onLocal() throws InterruptedException {
      CountDownLatch latch = new CountDownLatch(1);
      return latch.await(Long.MAX_VALUE, TimeUnit.DAYS);
    }

    void onMonitor() throws InterruptedException {
      Object monitor = new Object();
      synchronized (monitor) {
        monitor.wait();
      }
    }

    void onField() throws InterruptedException {
      never.await();
    }

    static void onCaptured() throws InterruptedException {
      CountDownLatch latch = new CountDownLatch(1);
      new Thread(latch::countDown).start();
      latch.await();
    }

    void onParameter(CountDownLatch latch) throws InterruptedException {
      latch.await();
    }

    void onResult() throws InterruptedException {
      open().await();
    }

    void onOpenedField() throws InterruptedException {
      opened.await();
    }

    CountDownLatch open() {
      return opened;
    }

    static void usesItLater() {
      Object later = held;
      Thread.onSpinWait();
      held = later;
    }

    static void usesItInAHandler() {
      Object later = held;
      try {
        Thread.sleep(1);
      } catch (InterruptedException e) {
        held = later;
      }
    }

    static void usesItNextTurn() {
      for (Object later = held; held == later; ) {
        Thread.onSpinWait();
      }
    }
  }
}
