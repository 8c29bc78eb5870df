package org.fuellock.agent.internal.config;

import java.util.List;
import java.util.Locale;
import org.fuellock.ghost.internal.Escapes;

/** The names of all of Fuellock's system properties, and what to say about a misspelt one. */
public final class PropertyNames {
  static final String PREFIX = "fuellock.";

  private static final List<String> NAMES =
      List.of(
          "exclude",
          "fuel",
          "ghost",
          "hang",
          "heap",
          "log",
          "order",
          "order.ignore",
          "print",
          "sites",
          "stall",
          "topology");

  /** How many edits away a name may be, for it to be taken as a slip. */
  private static final int MAX_EDITS = 2;

  private PropertyNames() {}

  public static boolean isKnown(String property) {
    return property.startsWith(PREFIX) && NAMES.contains(property.substring(PREFIX.length()));
  }

  /** Whether it is one of Fuellock's properties, or was probably meant as one. */
  public static boolean looksLikeOurs(String property) {
    return property.regionMatches(/* ignoreCase= */ true, 0, PREFIX, 0, PREFIX.length())
        || (property.regionMatches(/* ignoreCase= */ true, 0, PREFIX, 0, 2)
            && edits(property, nearest(property)) <= MAX_EDITS);
  }

  /** Says that there is no such property, and which there are. */
  public static String unknown(String property) {
    String nearest = nearest(property);
    return ("there is no property " + Escapes.quote(property) + ". ")
        + (edits(property, nearest) <= MAX_EDITS
            ? "Did you mean " + nearest + "?"
            : "The names after \"" + PREFIX + "\" are " + String.join(", ", NAMES) + ".");
  }

  private static String nearest(String property) {
    String nearest = PREFIX + NAMES.get(0);
    for (String name : NAMES) {
      if (edits(property, PREFIX + name) < edits(property, nearest)) {
        nearest = PREFIX + name;
      }
    }
    return nearest;
  }

  /** Returns the Levenshtein distance, ignoring the case of what was typed. */
  private static int edits(String typed, String name) {
    int[] row = new int[name.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    String lower = typed.toLowerCase(Locale.ROOT);
    for (int i = 0; i < lower.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (lower.charAt(i) == name.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[name.length()];
  }
}
