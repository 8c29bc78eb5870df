package org.fuellock.agent.internal.config;

import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.jspecify.annotations.Nullable;

/**
 * The agent's system properties.
 *
 * @param fails whether a hang fails a test or halts the JVM, besides being printed
 * @param strict whether a stall of a test, of {@code main} or of the exit does so too
 * @param stall null if no long wait is to be printed
 * @param order what becomes of an inversion among locks that are not all Fuellock's
 * @param ignored the classes and packages whose inversions are not to be shown
 * @param fuel the units in each budget: 0 for no counting, or {@link #MEASURE}
 * @param excluded the classes that are never rewritten
 * @param log the file that gets a copy of each message, if any
 * @param heap the most bytes in use of a heap that is searched, or 0 if none is
 */
public record AgentOptions(
    boolean fails,
    boolean strict,
    @Nullable Duration stall,
    OrderCheck order,
    List<String> ignored,
    long fuel,
    ClassNames excluded,
    @Nullable String log,
    long heap) {
  /** A budget that never runs out, and that asks for the usage to be printed. */
  public static final long MEASURE = Long.MAX_VALUE / 2;

  /** Throws {@link IllegalArgumentException} with the name of a property that is not understood. */
  public static AgentOptions of(Properties properties) {
    return new AgentOptions(
        fails(properties.getProperty("fuellock.hang", "fail")),
        Settings.normalized(properties.getProperty("fuellock.hang", "fail")).equals("strict"),
        stall(properties.getProperty("fuellock.stall", "60s")),
        Settings.orderCheck(properties.getProperty("fuellock.order", "warn")),
        classes(properties, "fuellock.order.ignore").names(),
        fuel(properties.getProperty("fuellock.fuel", "off")),
        classes(properties, "fuellock.exclude"),
        log(properties.getProperty("fuellock.log")),
        heap(properties));
  }

  /** A dump pauses the program, which a server that only wants reports has not asked for. */
  private static long heap(Properties properties) {
    boolean fails = fails(properties.getProperty("fuellock.hang", "fail"));
    String value = properties.getProperty("fuellock.heap", fails ? "1g" : "off");
    String text = Settings.normalized(value);
    if (text.equals("off")) {
      return 0;
    }
    Long bytes = Quantities.bytes(text);
    if (bytes == null || bytes < 1 << 20) {
      throw Settings.refused(
          "fuellock.heap", value, "off, or a size of 1m or more with its unit, such as 512m or 2g");
    }
    return bytes;
  }

  private static ClassNames classes(Properties properties, String property) {
    return ClassNames.parse(property, properties.getProperty(property, ""));
  }

  private static @Nullable String log(@Nullable String value) {
    if (value != null && value.isBlank()) {
      throw Settings.refused("fuellock.log", value, "a file, such as target/fuellock-%p.log");
    }
    return value == null || !value.contains("%p")
        ? value
        : value.replace("%p", Long.toString(ProcessHandle.current().pid()));
  }

  private static long fuel(String value) {
    String text = Settings.normalized(value);
    if (text.equals("off") || text.equals("measure")) {
      return text.equals("off") ? 0 : MEASURE;
    }
    Long units = Quantities.count(text);
    if (units == null || units == 0) {
      throw Settings.refused(
          "fuellock.fuel",
          value,
          "off, measure, or a positive whole number of up to 18 digits, such as 5000000 or 5M");
    }
    return units;
  }

  private static boolean fails(String value) {
    return switch (Settings.normalized(value)) {
      case "fail", "strict" -> true;
      case "report" -> false;
      default -> throw Settings.refused("fuellock.hang", value, "fail, strict or report");
    };
  }

  private static @Nullable Duration stall(String value) {
    String text = Settings.normalized(value);
    if (text.equals("off")) {
      return null;
    }
    Duration limit = Quantities.duration(text);
    if (limit == null || limit.toMillis() < 1) {
      throw Settings.refused(
          "fuellock.stall",
          value,
          "off, or a time of 1 ms or more with its unit, such as 60s or 2min");
    }
    return limit;
  }
}
