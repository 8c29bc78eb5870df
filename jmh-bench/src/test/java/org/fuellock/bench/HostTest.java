package org.fuellock.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.fuellock.locks.Topology;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A report must never pass off made-up cohorts as the machine's own. */
class HostTest {
  private static final Topology ONE = Topology.of(1, () -> 0);
  private static final Topology FOUR = Topology.of(4, () -> 0);

  private final String before = System.getProperty(Host.TOPOLOGY_PROPERTY);

  @AfterEach
  void restoreProperty() {
    if (before == null) {
      System.clearProperty(Host.TOPOLOGY_PROPERTY);
    } else {
      System.setProperty(Host.TOPOLOGY_PROPERTY, before);
    }
  }

  @Test
  void oneCohortMeansThatMovesAreBetweenInjectedOnes() {
    assertEquals("2 injected cohorts", Trials.describeCohorts(ONE));
    assertTrue(Host.topology(ONE).contains("nothing here is a NUMA measurement"));
  }

  @Test
  void cohortsFromThePropertyAreCalledDeclared() {
    System.setProperty(Host.TOPOLOGY_PROPERTY, "0;1;2;3");
    assertEquals("4 declared cohorts", Trials.describeCohorts(FOUR));
    assertTrue(Host.topology(FOUR).contains("may not be the machine's own"));
  }

  @Test
  void detectedCohortsAreCalledReal() {
    System.clearProperty(Host.TOPOLOGY_PROPERTY);
    assertEquals("4 real cohorts", Trials.describeCohorts(FOUR));
    assertTrue(Host.topology(FOUR).contains("this real topology"));
  }
}
