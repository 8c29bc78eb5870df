package org.fuellock.ghost;

import static org.fuellock.ghost.Probe.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A child JVM has a mode of its own, so the tests that start one run in only one of ours. */
class SettingsTest {
  @ParameterizedTest
  @ErasedOnly
  @CsvSource({
    "fuellock.ghost,ture",
    "fuellock.sites,2",
    "fuellock.print,quiet",
    "fuellock.order,warning"
  })
  void typoIsRefusedByName(String property, String value) throws Exception {
    ChildJvm child = run("-D" + property + "=" + value);
    assertNotEquals(0, child.exitCode());
    assertEquals("", child.out());
    assertMentions(child.err(), "IllegalArgumentException", property + " is \"" + value + '"');
  }

  @Test
  @ErasedOnly
  void defaultIsErased() throws Exception {
    assertEquals(List.of("checked: false"), run().assertSucceeded().out().lines().toList());
  }

  @Test
  @ErasedOnly
  void bareFlagChecksRecordsSitesAndThrows() throws Exception {
    assertMentions(
        run("-Dfuellock.ghost").assertSucceeded().out(),
        "checked: true",
        "LEVEL_ORDER",
        "at java.lang.Thread.run");
  }

  @Test
  @ErasedOnly
  void sitesCanBeTurnedOff() throws Exception {
    String out = run("-Dfuellock.ghost=ON", "-Dfuellock.sites=no").assertSucceeded().out();
    assertMentions(out, "LEVEL_ORDER", "fuellock.sites is off");
    assertFalse(out.contains("Thread.run"), out);
  }

  @ParameterizedTest
  @ErasedOnly
  @CsvSource({"warn,on,1", "off,on,0", "off,off,0"})
  void relaxedOrderWarnsOncePerPairOrNeverButACertainHangStillThrows(
      String order, String sites, long warnings) throws Exception {
    ChildJvm child =
        run("-Dfuellock.ghost=1", "-Dfuellock.order=" + order, "-Dfuellock.sites=" + sites)
            .assertSucceeded();
    assertEquals(List.of("checked: true", "DEADLOCK"), child.out().lines().toList());
    assertEquals(
        warnings, child.err().lines().filter(line -> line.contains("Possible deadlock")).count());
  }

  @Test
  @ErasedOnly
  void withoutSitesEachThreadStillKeepsItsOwnBooks() throws Exception {
    ChildJvm.run(List.of("-Dfuellock.ghost", "-Dfuellock.sites=off"), TakingTurns.class)
        .assertSucceeded();
  }

  /** With no sites, all threads share one claim. */
  static final class TakingTurns {
    public static void main(String[] args) {
      ToyLock lock = ToyLock.of(true, "a");
      GhostThread self = Ghost.current();
      lock.nest(lock);
      WeakReference<Thread> lastHolder = giveUpBehindAnother(lock, self);
      Actor.until(
          () -> {
            System.gc();
            return lastHolder.get() == null;
          });
      lock.lock();
      assertEquals(1, Probe.owed(self).size());
      Probe.assertViolates(
          ProgressViolation.Kind.BLOCKING_IN_GHOST_CODE,
          () -> Ghost.atomic(() -> true, lock::unlock, Aux.NONE));
    }

    private static WeakReference<Thread> giveUpBehindAnother(ToyLock lock, GhostThread self) {
      try (Puppet other = Puppet.plain()) {
        other.run(lock::lock);
        assertEquals(1, Probe.owed(other.thread).size());
        try (Resource.Claim claim = lock.resource.claim()) {
          claim.watch();
          assertNotNull(self.state.waiting.awaitedHold());
        }
        assertNull(self.state.waiting.awaitedHold());
        other.run(lock::unlock);
        return new WeakReference<>(other.get(Thread::currentThread));
      }
    }
  }

  private static ChildJvm run(String... options) throws Exception {
    return ChildJvm.run(List.of(options), Inversions.class);
  }

  /** Inverts a pair three times with no hang, and then, if checked, once with one. */
  static final class Inversions {
    public static void main(String[] args) {
      System.out.println("checked: " + Ghost.ENABLED);
      ToyLock a = ToyLock.of(true, "a");
      ToyLock b = ToyLock.of(false, "b");
      Actor.start("first", () -> a.nest(b)).join();
      try {
        IntStream.range(0, 3).forEach(i -> b.nest(a));
      } catch (ProgressViolation e) {
        System.out.println(e.kind() + " " + e.getMessage());
        return;
      }
      if (Ghost.ENABLED) {
        CyclicBarrier bothHold = new CyclicBarrier(2);
        Stream.of(List.of(a, b), List.of(b, a))
            .map(
                pair ->
                    Actor.start(
                        "second",
                        () -> {
                          pair.get(0).lock();
                          try {
                            bothHold.await();
                            pair.get(1).lock();
                            pair.get(1).unlock();
                          } catch (ProgressViolation e) {
                            System.out.println(e.kind());
                          } finally {
                            pair.get(0).unlock();
                          }
                        }))
            .toList()
            .forEach(Actor::join);
      }
    }
  }
}
