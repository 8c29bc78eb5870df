package org.fuellock.agent.internal.config;

import java.util.LinkedHashMap;
import java.util.Map;
import org.fuellock.ghost.internal.Escapes;
import org.jspecify.annotations.Nullable;

/**
 * Parses what follows the {@code =} of {@code -javaagent}, such as {@code hang=report,stall=5s}.
 */
public final class AgentArguments {
  private AgentArguments() {}

  /**
   * Returns the values by the names of their system properties. A comma begins a new option only
   * before {@code name=}, so a value may be a list, or a number with commas.
   *
   * @throws IllegalArgumentException if an option has no value, is unknown, or is given twice
   */
  public static Map<String, String> parse(@Nullable String arguments) {
    Map<String, String> properties = new LinkedHashMap<>();
    if (arguments == null || arguments.isBlank()) {
      return properties;
    }
    for (String option : arguments.split(",(?=[^,=]*=)", -1)) {
      int equals = option.indexOf('=');
      if (equals < 0) {
        throw refused(option, "options are written name=value, as in hang=report,stall=20s");
      }
      String name = option.substring(0, equals).strip();
      String property = name.startsWith(PropertyNames.PREFIX) ? name : PropertyNames.PREFIX + name;
      if (!PropertyNames.isKnown(property)) {
        throw refused(option, PropertyNames.unknown(property));
      }
      if (properties.put(property, option.substring(equals + 1)) != null) {
        throw refused(option, "it already has a value for " + name);
      }
    }
    return properties;
  }

  private static IllegalArgumentException refused(String option, String why) {
    return new IllegalArgumentException(
        "the agent was given \"" + Escapes.line(option) + "\", but " + why);
  }
}
