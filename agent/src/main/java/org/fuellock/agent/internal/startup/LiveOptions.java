package org.fuellock.agent.internal.startup;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import org.fuellock.agent.internal.config.AgentArguments;
import org.fuellock.agent.internal.config.AgentOptions;
import org.fuellock.agent.internal.config.PropertyNames;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.ghost.internal.Escapes;
import org.fuellock.ghost.internal.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The options in force. They follow the system properties, since a build tool may set those after
 * the agent has started: Surefire does so with each {@code -D} on Maven's command line.
 */
final class LiveOptions {
  private static final String GHOST = "fuellock.ghost";

  /** These decide how classes are rewritten and which hooks are set, so they cannot change. */
  private static final Set<String> FIXED_AT_START =
      Set.of("fuellock.exclude", "fuellock.fuel", "fuellock.order", "fuellock.order.ignore");

  private final Properties system = System.getProperties();
  private volatile AgentOptions current;

  // Guarded by this.
  private final Map<String, String> seen = new HashMap<>();
  private final Properties accepted = new Properties();
  private @Nullable String logFile;

  /** The value that the agent gave {@code fuellock.ghost}; null if the user gave one. */
  private @Nullable String ghostDefault;

  /**
   * Makes system properties of the agent's arguments, so that the program's copy of the ghost
   * runtime sees them too. A property that is already set wins.
   *
   * @throws IllegalArgumentException if an argument or a property is not understood
   */
  LiveOptions(@Nullable String arguments) {
    AgentArguments.parse(arguments).forEach(system::putIfAbsent);
    ghostDefault = system.putIfAbsent(GHOST, "true") == null ? "true" : null;
    current = accept(changes());
  }

  AgentOptions current() {
    return current;
  }

  /** Takes up the properties that have changed, and says so if one is not understood. */
  synchronized void refresh() {
    Map<String, String> changes = changes();
    try {
      if (!changes.isEmpty()) {
        changes.keySet().removeIf(this::isTooLate);
        current = accept(changes);
      }
    } catch (IllegalArgumentException e) {
      StandardError.print(e.getMessage() + ". The agent keeps its earlier options.");
    }
  }

  /**
   * The same, for properties that came from a command line.
   *
   * @throws IllegalArgumentException if one is not understood
   */
  synchronized void refreshStrictly() {
    AgentOptions.of(system);
    refresh();
  }

  private Map<String, String> changes() {
    Map<String, String> changes = new TreeMap<>();
    for (Map.Entry<Object, Object> entry : system.entrySet()) {
      if (entry.getKey() instanceof String name
          && PropertyNames.looksLikeOurs(name)
          && entry.getValue() instanceof String value
          && !value.equals(seen.put(name, value))) {
        changes.put(name, value);
      }
    }
    return changes;
  }

  private boolean isTooLate(String name) {
    if (FIXED_AT_START.contains(name)) {
      String flag = Escapes.line("-D" + name + "=" + seen.get(name));
      StandardError.print(
          ("the agent ignores " + flag + ", which was set after it started. ")
              + "Put it beside -javaagent on the JVM's command line: in Surefire, in argLine.");
    }
    return FIXED_AT_START.contains(name);
  }

  private AgentOptions accept(Map<String, String> changes) {
    Properties merged = new Properties();
    merged.putAll(accepted);
    merged.putAll(changes);
    AgentOptions options = AgentOptions.of(merged);
    openLog(options.log());
    accepted.putAll(changes);
    for (String name : changes.keySet()) {
      if (!PropertyNames.isKnown(name)) {
        StandardError.print(PropertyNames.unknown(name));
      }
    }
    // Checked mode must not throw where the agent is only to print.
    String mode = options.fails() ? "true" : "report";
    if (ghostDefault != null) {
      ghostDefault = system.replace(GHOST, ghostDefault, mode) ? mode : null;
    }
    return options;
  }

  private void openLog(@Nullable String path) {
    if (path != null && !path.equals(logFile)) {
      try {
        StandardError.logTo(path);
      } catch (IOException e) {
        String why = Escapes.line(String.valueOf(e.getMessage()));
        throw Settings.refused("fuellock.log", path, "a file that can be written: " + why);
      }
      logFile = path;
    }
  }
}
