package org.fuellock.agent.internal.loopanalysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import org.fuellock.agent.internal.loopanalysis.LiveReferences.CodePosition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the bytecode of a frame says of its wait, and of its locals. */
class WaitingFramesTest {
  @ParameterizedTest
  @CsvSource({
    "onNew, await, true",
    "onLocal, await, true",
    "onMonitor, wait, true",
    "onItsThread, wait, true",
    "onStaticField, await, true",
    "onOpenedStaticField, await, false",
    "onField, await, true",
    "onCondition, await, true",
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
  @CsvSource({
    "usesItLater, 1",
    "usesItInAHandler, 1",
    "usesItNextTurn, 1",
    "usesItNoMore, 0",
    "usesItAboveAnOperand, 2",
    "usesItsField, 1",
    "usesOnlyWhatIsNotFresh, 0"
  })
  void referencesAreCountedIfOneThatIsLiveMayBeFresh(String method, int count) throws IOException {
    CodePosition place = new CodePosition(method, "()V", -1, "pause");

    assertEquals(
        new LiveReferences(count, false),
        LiveReferences.at(classFile(), place, /* takesFresh= */ false));
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 0"})
  void aParameterIsAsFreshAsTheCallersArgument(boolean isFresh, int count) throws IOException {
    CodePosition place = new CodePosition("passesItOn", "()V", -1, "open");

    assertEquals(
        new LiveReferences(count, isFresh), LiveReferences.at(classFile(), place, isFresh));
  }

  private static byte[] classFile() throws IOException {
    try (InputStream in = Waits.class.getResourceAsStream("WaitingFramesTest$Waits.class")) {
      return in.readAllBytes();
    }
  }

  @SuppressWarnings({"WaitNotInLoop", "ReturnValueIgnored"})
  static final class Waits {
    static final CountDownLatch NEVER = new CountDownLatch(1);
    static final CountDownLatch OPENED = new CountDownLatch(1);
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

    void onItsThread() throws InterruptedException {
      synchronized (Thread.currentThread()) {
        Thread.currentThread().wait();
      }
    }

    static void onStaticField() throws InterruptedException {
      NEVER.await();
    }

    static void onOpenedStaticField() throws InterruptedException {
      OPENED.countDown();
      OPENED.await();
    }

    void onField() throws InterruptedException {
      never.await();
    }

    void onCondition(Lock lock) throws InterruptedException {
      lock.newCondition().await();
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

    void passesItOn() {
      open();
      held = this;
    }

    static int pause() {
      return 1;
    }

    static void usesItLater() {
      Object later = new Waits();
      pause();
      held = later;
    }

    static void usesItInAHandler() {
      Object later = new int[1];
      try {
        pause();
      } catch (IllegalStateException e) {
        held = later;
      }
    }

    static void usesItNextTurn() {
      for (Object later = String.valueOf(held); held == later; ) {
        pause();
      }
    }

    static void usesItNoMore() {
      Object earlier = new Waits();
      held = earlier;
      pause();
    }

    static void usesItAboveAnOperand() {
      Object later = new Waits();
      System.out.println(pause());
      held = later;
    }

    static void usesItsField() {
      Object later = new Waits().opened;
      pause();
      held = later;
    }

    static void usesOnlyWhatIsNotFresh() {
      Object later = held == null ? null : ((Waits) held).opened;
      pause();
      held = later;
    }
  }
}
