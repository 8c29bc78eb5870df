package org.fuellock.agent;

import static org.fuellock.agent.Launch.HANG_REPORT;
import static org.fuellock.agent.Launch.assertFirstLine;
import static org.fuellock.agent.Launch.assertUndisturbed;
import static org.fuellock.agent.Launch.count;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.programs.Orders;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An inversion is warned of once, though nothing hung, and fails nothing. */
@Slow
class LockOrderTest {
  private static final String WARNING = "fuellock: ";
  private static final String ACCOUNTS = "Orders.manyAccountsMeetAtOnePlace";

  static Stream<Named<Method>> inversions() {
    return Launch.hangs(Orders.class);
  }

  @ParameterizedTest
  @MethodSource("inversions")
  void anInversionIsWarnedOfOnce(Method inversion) throws Exception {
    String err = program(List.of("-Xmx24m"), Launch.nameOf(inversion)).assertSucceeded().err();
    assertEquals(1, count(err, WARNING), err);
    Launch.assertAsAnnotated(inversion, err.substring(WARNING.length()));
  }

  @Test
  void guardLocksTriesReadsAndNestingsInsideTheJdkRaiseNothing() throws Exception {
    assertUndisturbed(program(List.of(), "Orders.harmless"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "order=off",
        "order.ignore=org.fuellock.programs.Orders",
        "order.ignore=com.shop, org.fuellock"
      })
  void aUserCanSilenceIt(String setting) throws Exception {
    assertUndisturbed(program(List.of("-Dfuellock." + setting), ACCOUNTS));
  }

  @Test
  void aNameSilencesOnlyItself() throws Exception {
    ChildJvm jvm =
        program(List.of("-Dfuellock.order.ignore=org.fuellock.programs.Order"), ACCOUNTS);
    assertEquals(1, count(jvm.assertSucceeded().err(), WARNING), jvm::err);
  }

  @Test
  void aNestingThatDoesHangGetsItsHangReportAndNoWarning() throws Exception {
    assertFirstLine(
        HANG_REPORT + "Deadlock: *", program(List.of(), "Deadlocks.oppositeMonitors").err());
  }
}
