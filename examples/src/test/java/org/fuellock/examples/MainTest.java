package org.fuellock.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.fuellock.examples.Example.Ending;
import org.fuellock.examples.detectors.Hang;
import org.fuellock.ghost.Ghost;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;

class MainTest {
  private static ChildJvm main(String name) throws Exception {
    return ChildJvm.run(
        List.of("-Dfuellock.ghost=" + Ghost.ENABLED, "-Dfuellock.print=off"), Main.class, name);
  }

  private static long count(Ending ending) {
    return Example.ALL.stream().filter(example -> example.ending() == ending).count();
  }

  @Test
  void safeProgramsFinishAndHangsAreReportedOrSkipped() throws Exception {
    ChildJvm child = main("all").assertSucceeded();

    String hang = Ghost.ENABLED ? "ProgressViolation: " : "Not run";
    assertEquals(
        count(Ending.FINISHES), child.out().lines().filter(l -> l.startsWith("finished")).count());
    assertEquals(count(Ending.HANGS), child.out().lines().filter(l -> l.startsWith(hang)).count());
    assertEquals("", child.err());
  }

  @Test
  void exitEndsTheProgramWithItsObligationsExcused() throws Exception {
    assertEquals(new ChildJvm(0, "", ""), main("handoff-exit"));
  }

  @Test
  void anUnknownNameListsTheKnownOnes() throws Exception {
    ChildJvm child = main("nonesuch");

    assertEquals(2, child.exitCode());
    assertTrue(child.err().contains("nonesuch") && child.err().contains("flag-wait"), child.err());
    assertTrue(child.err().contains("pool-starvation"), child.err());
  }

  @Test
  void noTwoExamplesShareAName() {
    assertEquals(
        List.of(),
        Example.ALL.stream()
            .map(Example::name)
            .filter(name -> Hang.named(name).isPresent())
            .toList());
  }

  @Test
  @ErasedOnly
  void aMissingAgentIsAnErrorAndNotAMiss() throws Exception {
    ChildJvm child = main("opposite-orders");

    assertEquals(1, child.exitCode());
    assertTrue(child.err().contains("-Dagent.jar must name the agent's jar"), child.err());
  }
}
