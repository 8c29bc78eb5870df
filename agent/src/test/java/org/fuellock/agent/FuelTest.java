package org.fuellock.agent;

import static org.fuellock.agent.Launch.HANG_REPORT;
import static org.fuellock.agent.Launch.assertFirstLine;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.assertUndisturbed;
import static org.fuellock.agent.Launch.count;
import static org.fuellock.agent.Launch.hangReport;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.agent.internal.instrument.AgentTransformer;
import org.fuellock.agent.internal.loopanalysis.ReceiverAnalysis;
import org.fuellock.programs.Counted;
import org.fuellock.programs.Endless;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Fuel ends every loop that is no wait. */
@Slow
class FuelTest {
  private static final List<String> BUDGET = List.of("-Dfuellock.fuel=100_000");

  static Stream<Named<Method>> endless() {
    return Launch.hangs(Endless.class);
  }

  @ParameterizedTest
  @MethodSource("endless")
  void anEndlessLoopRunsOutAndIsNamed(Method loop) throws Exception {
    Launch.assertAsAnnotated(loop, hangReport(program(BUDGET, Launch.nameOf(loop))));
  }

  @Test
  void eachTaskHasItsOwnBudgetAndWaitingIsFree() throws Exception {
    assertUndisturbed(program(BUDGET, "Endless.withinBudget"));
  }

  @Test
  void whatIsMeasuredIsJustEnoughWithOrWithoutJacoco(@TempDir Path folder) throws Exception {
    String measured = program(List.of("-Dfuellock.fuel=measure"), "Endless.sleepsPastIt").err();
    long needed = Long.parseLong(measured.replaceAll("\\D", ""));
    assertTrue(needed > 101_000 && needed < 101_010, measured);
    String jacoco = Launch.jacoco(folder.resolve("unused"));
    assertUndisturbed(
        program(List.of(jacoco, "-Dfuellock.fuel=" + needed), "Endless.sleepsPastIt"));
    hangReport(program(List.of("-Dfuellock.fuel=" + (needed - 1)), "Endless.sleepsPastIt"));
  }

  @Test
  void reportOnlyPrints() throws Exception {
    ChildJvm jvm =
        program(List.of(BUDGET.get(0), "-Dfuellock.hang=report"), "Endless.sleepsPastIt");
    assertShows("went on", jvm.assertSucceeded().out());
    assertEquals(1, count(jvm.err(), HANG_REPORT + "Out of fuel"), jvm::err);
  }

  @Test
  void withNoBudgetASpinOnAPlainFieldGetsAWarningAndThenItsHangReport() throws Exception {
    ChildJvm jvm = program(List.of(), "Endless.spinsOnAPlainField");
    assertFirstLine(
        "fuellock: Possible endless loop: * Endless.inUse, which is not volatile, *", jvm.err());
    assertFirstLine("Standstill: * polls Endless.inUse *", hangReport(jvm));
  }

  @Test
  void withNoBudgetAClassThatOnlyLoopsAndCallsIsLeftAsItWas() throws Exception {
    byte[] bytes;
    try (InputStream in = Counted.class.getResourceAsStream("Counted.class")) {
      bytes = in.readAllBytes();
    }
    assertFalse(hasHooks(bytes, /* meters= */ false));
    assertTrue(hasHooks(bytes, /* meters= */ true));
  }

  private static boolean hasHooks(byte[] bytes, boolean meters) {
    AgentTransformer rewriter =
        new AgentTransformer(
            new ReceiverAnalysis(() -> new Class<?>[0]), true, meters, name -> false);
    ClassLoader loader = new ClassLoader() {};
    byte[] rewritten =
        rewriter.transform(loader.getUnnamedModule(), loader, "Counted", null, null, bytes);
    return rewritten != null
        && new String(rewritten, java.nio.charset.StandardCharsets.ISO_8859_1).contains("Hooks");
  }
}
