package org.fuellock.examples.detectors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;

@ErasedOnly
class ChildTest {
  static final class Idler {
    public static void main(String[] args) throws InterruptedException {
      new CountDownLatch(1).await();
    }
  }

  static final class Parent {
    public static void main(String[] args) throws Exception {
      Process idler = new ProcessBuilder(ChildJvm.command(List.of(), Idler.class)).start();
      System.err.println(idler.pid());
      idler.waitFor();
    }
  }

  private static List<String> arguments(Class<?> main) {
    return List.of("-cp", System.getProperty("java.class.path"), main.getName());
  }

  @Test
  void aChildIsStoppedWhenItsTimeIsUp() throws Exception {
    Child child = Child.run(arguments(Idler.class), Duration.ofMillis(100), err -> false);

    assertEquals(OptionalInt.empty(), child.status());
    assertEquals(List.of(), ProcessHandle.current().children().toList());
  }

  @Test
  void theChildrenOfAStoppedChildEndToo() throws Exception {
    Child child =
        Child.run(arguments(Parent.class), Duration.ofHours(1), err -> err.endsWith("\n"));

    assertEquals(OptionalInt.empty(), child.status());
    long idler = Long.parseLong(child.err().lines().findFirst().orElseThrow());
    assertTrue(
        ProcessHandle.of(idler)
            .map(process -> process.onExit().orTimeout(30, TimeUnit.SECONDS).join())
            .map(process -> !process.isAlive())
            .orElse(true));
  }
}
