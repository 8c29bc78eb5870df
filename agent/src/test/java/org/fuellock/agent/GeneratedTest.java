package org.fuellock.agent;

import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.CLASS_PATH;

import java.util.List;
import java.util.stream.IntStream;
import org.fuellock.programs.Generated;
import org.fuellock.programs.Generated.Fault;
import org.fuellock.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A random correct program gets no verdict, and the same with one planted fault gets one. */
class GeneratedTest {
  private static final int FAULTS = Fault.values().length - 1;

  static IntStream few() {
    return IntStream.range(0, FAULTS);
  }

  static IntStream many() {
    return IntStream.range(FAULTS, Integer.getInteger("agent.seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("few")
  void eachFaultOnce(int seed) throws Exception {
    Launch.assertUndisturbed(run(Fault.NONE, seed));
    Launch.verdict(run(List.of(Fault.values()).get(1 + seed % FAULTS), seed));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("many")
  void manySeeds(int seed) throws Exception {
    eachFaultOnce(seed);
  }

  private static ChildJvm run(Fault fault, int seed) throws Exception {
    return Launch.java(
        List.of(AGENT, "-cp", CLASS_PATH, Generated.class.getName(), fault.name(), "" + seed));
  }
}
