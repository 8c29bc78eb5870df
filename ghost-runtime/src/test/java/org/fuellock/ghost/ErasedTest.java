package org.fuellock.ghost;

import static org.fuellock.ghost.Aux.NONE;
import static org.fuellock.ghost.Degree.ROUND;
import static org.fuellock.ghost.Degree.SPIN;
import static org.fuellock.ghost.Degree.ZERO;
import static org.fuellock.ghost.Probe.assertMentions;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;

@ErasedOnly
class ErasedTest {
  private static final Aux NEVER = () -> fail("ghost code ran");

  @Test
  void commandsReturnSharedInertValues() {
    assertFalse(Ghost.ENABLED);
    Signal signal = Ghost.newSignal("a");
    assertNotNull(signal);
    assertSame(signal, Ghost.newSignal("b", Level.of(1)));
    assertSame(signal, Ghost.newSignal(Ghost.current(), "c", Level.of(2)));
    GhostThread thread = Ghost.current();
    assertNotNull(thread);
    Ghost.run(() -> Ghost.fork(() -> assertSame(thread, Ghost.current())));
    Resource resource = Resource.reentrant("r", null);
    assertSame(resource, Resource.transferable(null, Level.of(1)));
    assertSame(signal, resource.newStep());
    assertNotNull(resource.claim());
    assertSame(resource.claim(), resource.tryClaim());
    assertSame(resource.claim(), resource.reclaim());
    assertEquals(Long.MAX_VALUE, Ghost.sliceNanos(0));
  }

  @Test
  void onlyTheRealPartsRun() {
    assertTrue(Ghost.atomic(() -> true, NEVER, NEVER));
    assertFalse(Ghost.atomic(() -> false, NEVER, NEVER));
    assertTrue(Ghost.asPart(() -> true));
    assertFalse(Ghost.asPart(() -> false));
    Ghost.payWith(NEVER);
    assertSame(NONE, Ghost.bind(NEVER));
    assertSame(NONE, Ghost.expecting(() -> fail("the supplier ran")));
  }

  @Test
  void noRuleIsEnforced() {
    AtomicBoolean finished = new AtomicBoolean();
    Ghost.run(
        ZERO,
        unchecked(
            () -> {
              GhostThread self = Ghost.current();
              Signal signal = Ghost.newSignal("s");
              signal.set();
              Ghost.set(self, signal);
              Ghost.expect(signal);
              Ghost.expect(self, signal, ROUND);
              Ghost.lower(SPIN, 1, ROUND);
              Ghost.lower(self, SPIN, 1, ROUND);
              Ghost.newExpectPerm(signal, SPIN, ROUND);
              Ghost.call();
              Ghost.call();
              self.join();
              ToyLock.of(false, "never unlocked").lock();
              Ghost.fork(() -> finished.set(true), signal);
            }));
    assertTrue(finished.get());
  }

  @Test
  void awaitWaitsWithoutLimitWhateverTheSignal() throws InterruptedException {
    Signal signal = Ghost.newSignal("s");
    signal.set();
    List<Long> limits = new ArrayList<>();
    Ghost.await(signal, nanos -> limits.add(nanos) && limits.size() == 5);
    assertEquals(Collections.nCopies(5, Long.MAX_VALUE), limits);
  }

  @Test
  void checkedExecutorIsTheExecutorItself() {
    assertSame(ForkJoinPool.commonPool(), Ghost.checked(ForkJoinPool.commonPool()));
  }

  @Test
  void verifyRefusesToPassUnchecked() {
    assertThrows(IllegalStateException.class, () -> Ghost.verify(NEVER::run));
    assertThrows(IllegalStateException.class, () -> Ghost.assertViolation(NEVER::run));
    assertThrows(IllegalStateException.class, () -> Ghost.verify(ZERO, NEVER::run));
  }

  @Test
  void thereIsNothingToInspect() {
    ToyLock.of(true, "a").nest(ToyLock.of(true, "b"));
    assertEquals("digraph order {\n}\n", Ghost.orderAsDot());
    assertMentions(Ghost.dump(), "-Dfuellock.ghost=true");
  }
}
