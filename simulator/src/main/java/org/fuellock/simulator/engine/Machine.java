package org.fuellock.simulator.engine;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeSet;

/** A modelled machine, read from a data file. Core {@code i} is in cohort {@code i % cohorts}. */
public record Machine(String name, String title, String source, Map<Setting, Integer> settings) {
  /**
   * A number in a machine's file. {@code defaults.properties} explains those not explained here.
   */
  public enum Setting {
    CORES(1, Long.SIZE),
    COHORTS(1, Long.SIZE),
    /** Nanoseconds to move a cache line within a cohort. */
    NEAR,
    /** Nanoseconds to move a cache line between cohorts. */
    FAR,
    WAKE,
    SYSCALL,
    PAUSE,
    ATOMIC,
    CLOCK,
    YIELD,
    SLACK,
    SLICE,
    MIGRATE(0, 100);

    private final int least;
    private final int most;

    Setting() {
      this(1, 1_000_000_000);
    }

    Setting(int least, int most) {
      this.least = least;
      this.most = most;
    }

    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    private int parse(String text) {
      long value = text.matches("\\d{1,10}") ? Long.parseLong(text) : -1;
      if (value < least || value > most) {
        throw new IllegalArgumentException(
            key() + " must be from " + least + " to " + most + ", but is \"" + text + "\"");
      }
      return (int) value;
    }
  }

  /**
   * Reads a machine by its name, with any settings changed, as in {@code xeon:cores=8:wake=900}.
   */
  public static Machine parse(String name) {
    String[] parts = name.split(":", -1);
    Properties file = new Properties();
    read("defaults", file);
    read(parts[0], file);
    String title = (String) file.remove("title");
    String source = (String) file.remove("source");
    if (title == null || source == null) {
      throw new IllegalArgumentException("machine " + parts[0] + " has no title or no source");
    }
    for (int i = 1; i < parts.length; i++) {
      String[] change = parts[i].split("=", 2);
      if (change.length != 2 || !file.containsKey(change[0])) {
        throw new IllegalArgumentException(
            "\""
                + parts[i]
                + "\" is not SETTING=NUMBER; the settings are "
                + new TreeSet<>(file.stringPropertyNames()));
      }
      file.setProperty(change[0], change[1]);
    }
    Map<Setting, Integer> settings = new EnumMap<>(Setting.class);
    for (Setting setting : Setting.values()) {
      settings.put(setting, setting.parse(file.getProperty(setting.key(), "")));
    }
    return new Machine(name, title, source, Map.copyOf(settings));
  }

  public int get(Setting setting) {
    return settings.getOrDefault(setting, 0);
  }

  public Machine with(Setting setting, int value) {
    return value == get(setting) ? this : parse(name + ":" + setting.key() + "=" + value);
  }

  private static void read(String name, Properties into) {
    try (InputStream in = Machine.class.getResourceAsStream(name + ".properties")) {
      if (in == null) {
        throw new IllegalArgumentException("there is no machine \"" + name + "\"");
      }
      into.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
