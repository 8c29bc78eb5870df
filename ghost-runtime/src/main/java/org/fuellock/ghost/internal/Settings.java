package org.fuellock.ghost.internal;

import static java.lang.System.getProperty;

import java.util.Locale;

/** The system properties, read once. A value that is not understood is refused, never ignored. */
public final class Settings {
  /** What becomes of an order violation that is not a certain hang. */
  public enum OrderCheck {
    THROW,
    WARN,
    OFF
  }

  /** Whether checked mode prints what it finds in locks and waits, and lets the thread go on. */
  public static final boolean REPORT_ONLY =
      normalized(getProperty("fuellock.ghost", "")).equals("report");

  public static final boolean CHECKED =
      REPORT_ONLY || flag("fuellock.ghost", getProperty("fuellock.ghost", "off"));
  public static final boolean SITES = flag("fuellock.sites", getProperty("fuellock.sites", "on"));
  public static final boolean PRINT = flag("fuellock.print", getProperty("fuellock.print", "on"));
  public static final OrderCheck ORDER =
      orderCheck(getProperty("fuellock.order", REPORT_ONLY ? "warn" : "throw"));

  private Settings() {}

  static boolean flag(String name, String value) {
    return switch (normalized(value)) {
      case "", "true", "on", "yes", "1" -> true;
      case "false", "off", "no", "0" -> false;
      default -> throw refused(name, value, "true/false, on/off, yes/no or 1/0");
    };
  }

  public static OrderCheck orderCheck(String value) {
    return switch (normalized(value)) {
      case "throw" -> OrderCheck.THROW;
      case "warn" -> OrderCheck.WARN;
      case "off" -> OrderCheck.OFF;
      default -> throw refused("fuellock.order", value, "throw, warn or off");
    };
  }

  public static String normalized(String value) {
    return value.strip().toLowerCase(Locale.ROOT);
  }

  public static IllegalArgumentException refused(String name, String value, String choices) {
    return new IllegalArgumentException(
        "system property " + name + " is \"" + Escapes.line(value) + "\"; it must be " + choices);
  }
}
