package org.fuellock.ghost;

import static org.fuellock.ghost.Probe.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;

/** What a JVM with the default settings prints. Each child has a mode of its own. */
@ErasedOnly
class PrintingTest {
  private static String errorsOf(Class<?> main, String... options) throws Exception {
    List<String> all = new ArrayList<>(List.of(options));
    all.add("-Dfuellock.ghost");
    return ChildJvm.run(all, main).assertSucceeded().err();
  }

  private static void invert(String name) {
    ToyLock a = ToyLock.of(true, name);
    ToyLock b = ToyLock.of(true, "b");
    a.nest(b);
    b.nest(a);
  }

  @Test
  void violationInAnUnreadFutureIsPrintedButExpectedOnesAreNot() throws Exception {
    String err = errorsOf(UnreadFuture.class);
    assertMentions(
        err, "fuellock: a violation in thread \"main\"", "Possible deadlock", "\"unread\"");
    assertFalse(err.contains("expected"), err);
    assertEquals("", errorsOf(UnreadFuture.class, "-Dfuellock.print=off"));
  }

  static final class UnreadFuture {
    public static void main(String[] args) {
      Ghost.assertViolation(() -> Actor.start("plain", () -> invert("expected")).outcome());
      Ghost.assertViolation(() -> Ghost.verify(() -> invert("expected")));
      new FutureTask<>(() -> invert("unread"), null).run();
      Runtime.getRuntime().halt(0);
    }
  }

  @Test
  void printingDoesNotDeadlockWithAThreadThatHasTheStream() throws Exception {
    assertMentions(errorsOf(StreamIsTaken.class), "is not lower");
  }

  /** A {@code toString} inside {@code printf} wants a lock that the violating thread holds. */
  static final class StreamIsTaken {
    public static void main(String[] args) {
      ToyLock lock = ToyLock.of(false, "wanted by toString");
      Object shown =
          new Object() {
            @Override
            public String toString() {
              lock.lock();
              lock.unlock();
              return "shown";
            }
          };
      lock.lock();
      Actor printing =
          Actor.start("printing", () -> System.err.printf("%s%n", shown)).awaitParked();
      assertThrows(ProgressViolation.class, () -> Ghost.lower(Degree.ZERO, 1, Degree.ZERO));
      lock.unlock();
      printing.join();
    }
  }

  @Test
  void failedTestThatCannotEndSaysSo() throws Exception {
    assertMentions(
        errorsOf(Stuck.class), "cannot end", "the fork failed", "\"test\" would not stop");
  }

  /** Ends when the explanation has been printed. */
  static final class Stuck {
    public static void main(String[] args) throws InterruptedException {
      CountDownLatch printed = new CountDownLatch(1);
      System.setErr(
          new PrintStream(System.err) {
            @Override
            public void print(String text) {
              super.print(text);
              printed.countDown();
            }
          });
      Runnable main =
          () -> {
            Ghost.fork(() -> fail("the fork failed"));
            new Semaphore(0).acquireUninterruptibly();
          };
      Actor.start("test", () -> Ghost.verify(main));
      printed.await();
    }
  }
}
