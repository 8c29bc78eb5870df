package org.fuellock.agent.internal.config;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses counts, sizes and durations as people write them. The text is stripped and in lower case.
 */
final class Quantities {
  private static final String DECIMAL = "\\d{1,18}(?:\\.\\d{1,9})?";

  private Quantities() {}

  /**
   * Parses {@code 1000000}, {@code 1_000_000}, {@code 1,000,000}, {@code 1e6} or {@code 1m}.
   *
   * @return null unless it is a whole number of at most 18 digits
   */
  static @Nullable Long count(String text) {
    // A comma anywhere else may be a decimal comma.
    String plain = text.matches("\\d{1,3}(,\\d{3})+") ? text.replace(",", "") : text;
    Matcher number =
        Pattern.compile("(" + DECIMAL + "(?:e\\+?\\d{1,2})?) ?([kmgb]?)")
            .matcher(plain.replace("_", ""));
    if (!number.matches()) {
      return null;
    }
    int zeros =
        switch (number.group(2)) {
          case "k" -> 3;
          case "m" -> 6;
          case "g", "b" -> 9;
          default -> 0;
        };
    BigDecimal value = new BigDecimal(number.group(1)).movePointRight(zeros).stripTrailingZeros();
    return value.scale() <= 0 && value.precision() - value.scale() <= 18 ? value.longValue() : null;
  }

  /**
   * Parses {@code 512m}, {@code 1.5 gb} or {@code 2gib}, in units of 1024 as {@code -Xmx} has them.
   *
   * @return null if it is none of these, or too large
   */
  static @Nullable Long bytes(String text) {
    Matcher size = Pattern.compile("(" + DECIMAL + ") ?(?:([kmgt])i?)?b?").matcher(text);
    if (!size.matches()) {
      return null;
    }
    int shift = size.group(2) == null ? 0 : 10 * (1 + "kmgt".indexOf(size.group(2)));
    BigInteger value =
        new BigDecimal(size.group(1)).multiply(BigDecimal.valueOf(1L << shift)).toBigInteger();
    return value.bitLength() < Long.SIZE ? value.longValue() : null;
  }

  /**
   * Parses {@code 90s}, {@code 1.5 min}, {@code 1m30s} or ISO 8601's {@code pt90s}.
   *
   * @return null if it is none of these, or too long to be counted in nanoseconds
   */
  static @Nullable Duration duration(String text) {
    try {
      return Duration.ofNanos(text.startsWith("p") ? Duration.parse(text).toNanos() : nanos(text));
    } catch (DateTimeParseException | ArithmeticException | NumberFormatException e) {
      return null;
    }
  }

  private static long nanos(String text) {
    Matcher part = Pattern.compile("(" + DECIMAL + ")\\s*([a-z]+)\\s*").matcher(text);
    BigDecimal sum = BigDecimal.ZERO;
    for (int at = 0; at < text.length(); at = part.end()) {
      if (!part.region(at, text.length()).lookingAt()) {
        throw new NumberFormatException(text);
      }
      BigDecimal unit = BigDecimal.valueOf(unit(part.group(2)).toNanos());
      sum = sum.add(new BigDecimal(part.group(1)).multiply(unit));
    }
    return sum.toBigInteger().longValueExact();
  }

  private static Duration unit(String name) {
    return switch (name) {
      case "ms", "msec", "millis", "millisecond", "milliseconds" -> Duration.ofMillis(1);
      case "s", "sec", "secs", "second", "seconds" -> Duration.ofSeconds(1);
      case "m", "min", "mins", "minute", "minutes" -> Duration.ofMinutes(1);
      case "h", "hr", "hrs", "hour", "hours" -> Duration.ofHours(1);
      case "d", "day", "days" -> Duration.ofDays(1);
      default -> throw new NumberFormatException(name);
    };
  }
}
