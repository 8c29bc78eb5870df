package org.fuellock.agent.internal.watch;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Properties;
import org.fuellock.ghost.internal.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The agent's system properties.
 *
 * @param fails whether a hang fails a test or halts the JVM, besides being printed
 * @param stall null if no long wait is to be printed
 */
public record Options(boolean fails, @Nullable Duration stall) {
  private static final int MAX_DIGITS = 6;

  /** Throws {@link IllegalArgumentException} with the name of a property that is not understood. */
  public static Options of(Properties properties) {
    return new Options(
        fails(properties.getProperty("fuellock.hang", "fail")),
        stall(properties.getProperty("fuellock.stall", "60s")));
  }

  private static boolean fails(String value) {
    return switch (Settings.normalized(value)) {
      case "fail" -> true;
      case "report" -> false;
      default -> throw Settings.refused("fuellock.hang", value, "fail or report");
    };
  }

  private static @Nullable Duration stall(String value) {
    String text = Settings.normalized(value);
    if (text.equals("off")) {
      return null;
    }
    int digits = 0;
    while (digits < text.length() && text.charAt(digits) >= '0' && text.charAt(digits) <= '9') {
      digits++;
    }
    ChronoUnit unit =
        switch (text.substring(digits).strip()) {
          case "ms" -> ChronoUnit.MILLIS;
          case "s" -> ChronoUnit.SECONDS;
          case "m" -> ChronoUnit.MINUTES;
          case "h" -> ChronoUnit.HOURS;
          default -> null;
        };
    long amount =
        digits == 0 || digits > MAX_DIGITS ? 0 : Long.parseLong(text.substring(0, digits));
    if (unit == null || amount == 0) {
      throw Settings.refused(
          "fuellock.stall",
          value,
          "off, or a number from 1 to 999999 with ms, s, m or h, such as 60s");
    }
    return Duration.of(amount, unit);
  }
}
