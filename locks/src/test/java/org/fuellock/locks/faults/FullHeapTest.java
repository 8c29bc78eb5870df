package org.fuellock.locks.faults;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;
import org.fuellock.locks.TicketLock;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The locks with no memory left. Checked mode makes no such promise: its ghost code allocates. */
@ErasedOnly
@Slow
class FullHeapTest {
  private static final List<String> SMALL_HEAP =
      List.of("-Xmx8m", "-XX:+UseSerialGC", "-XX:-UseTLAB", "-XX:TieredStopAtLevel=1");

  static Stream<Arguments> cases() {
    return Stream.of(
            Specimen.SPIN,
            Specimen.TICKET,
            Specimen.COHORTS,
            Specimen.REENTRANT_COHORTS,
            Specimen.REENTRANT_FAIR)
        .flatMap(
            s -> Stream.of(FullHeap.Scenario.values()).map(scenario -> Arguments.of(s, scenario)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theLockSurvives(Specimen specimen, FullHeap.Scenario scenario) throws Exception {
    ChildJvm.run(SMALL_HEAP, FullHeap.class, specimen.name(), scenario.name()).assertSucceeded();
  }

  @Test
  void abandonedTicketsDoNotPileUp() throws Exception {
    ChildJvm.run(SMALL_HEAP, Impatient.class).assertSucceeded();
  }

  /** Abandons more tickets behind one holder than the heap could keep. */
  static final class Impatient {
    public static void main(String[] args) throws InterruptedException {
      Lock lock = new TicketLock();
      lock.lock();
      for (int i = 0; i < 500_000; i++) {
        assertFalse(lock.tryLock(1, NANOSECONDS));
      }
      lock.unlock();
      Probes.assertSound(lock);
    }
  }
}
