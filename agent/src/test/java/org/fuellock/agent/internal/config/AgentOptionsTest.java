package org.fuellock.agent.internal.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is accepted as an option, and what is refused. */
class AgentOptionsTest {
  @Test
  void defaults() {
    assertEquals(
        new AgentOptions(
            true,
            false,
            Duration.ofSeconds(60),
            OrderCheck.WARN,
            List.of(),
            0,
            new ClassNames(List.of()),
            null,
            1L << 30),
        AgentOptions.of(new Properties()));
    assertNull(with("stall", "off").stall());
  }

  @ParameterizedTest
  @CsvSource({"512m, 512", "2G, 2048", "1.5 GB, 1536", "64MiB, 64", "2097152, 2", "off, 0"})
  void sizesOfTheHeap(String value, long megabytes) {
    assertEquals(megabytes << 20, with("heap", value).heap());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "512", "-1g", "1x", "on", "999999999999t"})
  void aBadSizeIsRefusedByName(String value) {
    Exception refusal = assertThrows(IllegalArgumentException.class, () -> with("heap", value));
    assertTrue(refusal.getMessage().contains("fuellock.heap"), refusal::getMessage);
  }

  @Test
  void aServerThatOnlyWantsReportsIsNotDumped() {
    assertEquals(0, with("hang", "report").heap());
  }

  @ParameterizedTest
  @CsvSource({
    "250ms, 250",
    "' 5M ', 300000",
    "PT5S, 5000",
    "2min, 120000",
    "10 seconds, 10000",
    "1.5s, 1500",
    "1m30s, 90000",
    "999999h, 3599996400000"
  })
  void durations(String value, long millis) {
    assertEquals(Duration.ofMillis(millis), with("stall", value).stall());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "60",
        "0s",
        "-1s",
        "PT-5S",
        "P9999999D",
        "5 weeks",
        "soon",
        "99999999999999999999h"
      })
  void aBadDurationIsRefused(String value) {
    assertRefused("fuellock.stall is \"" + value + "\"", () -> with("stall", value));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1000000", "1_000_000", "1,000,000", "1e6", "1E+6", "1M", "1000k", "0.001G"})
  void counts(String value) {
    assertEquals(1_000_000, with("fuel", value).fuel());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "0", "0e6", "-5", "1.5", "1,5", "1,5M", "1e18", "1e-3", "9999999999999999999"})
  void aBadBudgetIsRefused(String value) {
    assertRefused("fuellock.fuel is \"" + value + "\"", () -> with("fuel", value));
  }

  @Test
  void aPackageCoversItsSubpackagesAndAClassItsNestedClasses() {
    ClassNames names = with("exclude", "com.shop.*, org.lib.Cart").excluded();

    for (String name : List.of("com.shop.A", "com/shop/deep/B", "org.lib.Cart", "org/lib/Cart$1")) {
      assertTrue(names.test(name), name);
    }
    for (String name : List.of("com.shopping.A", "com.A", "org.lib.Carton", "org.lib")) {
      assertFalse(names.test(name), name);
    }
    assertEquals(List.of("com.shop"), with("order.ignore", "com.shop.*").ignored());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,,b", "*", "com.*.shop", "com.shop."})
  void aBadNameIsRefused(String value) {
    assertRefused("fuellock.order.ignore is \"" + value + "\"", () -> with("order.ignore", value));
  }

  @Test
  void aRefusalStaysOnOneLine() {
    assertRefused("is \"a\\nb\\u001b\"", () -> with("hang", "a\nb\u001b"));
  }

  @Test
  void theLogIsNamedAfterTheProcess() {
    assertEquals("a-" + ProcessHandle.current().pid() + ".log", with("log", "a-%p.log").log());
  }

  @Test
  void aValueOnTheFlagMayHaveCommas() {
    assertEquals(
        Map.of(
            "fuellock.exclude", "a.*,b.C", "fuellock.fuel", "1,000,000", "fuellock.hang", "report"),
        AgentArguments.parse("exclude=a.*,b.C,fuel=1,000,000,fuellock.hang=report"));
  }

  @Test
  void anUnknownOrRepeatedOptionIsRefused() {
    assertRefused("Did you mean fuellock.stall?", () -> AgentArguments.parse("stal=5s"));
    assertRefused("are exclude, fuel, ", () -> AgentArguments.parse("verbose=true"));
    assertRefused("already has a value for log", () -> AgentArguments.parse("log=a,log=b"));
  }

  @ParameterizedTest
  @CsvSource({
    "fuellock.anything, true",
    "Fuellock.Hang, true",
    "fuelock.hang, true",
    "fuel.log, false",
    "file.encoding, false"
  })
  void aSlipInThePrefixIsNoticed(String property, boolean ours) {
    assertEquals(ours, PropertyNames.looksLikeOurs(property));
  }

  private static void assertRefused(String part, Executable parse) {
    String message = assertThrows(IllegalArgumentException.class, parse).getMessage();
    assertTrue(message.contains(part), message);
  }

  private static AgentOptions with(String name, String value) {
    Properties properties = new Properties();
    properties.setProperty("fuellock." + name, value);
    return AgentOptions.of(properties);
  }
}
