package org.fuellock.agent.internal.config;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.fuellock.ghost.internal.Settings;

/**
 * The classes that a setting names. A class stands for its nested classes too, and a package,
 * written {@code com.shop} or {@code com.shop.*}, for its subpackages.
 */
public record ClassNames(List<String> names) implements Predicate<String> {
  /** Parses a list with commas between, or throws {@link IllegalArgumentException}. */
  static ClassNames parse(String property, String value) {
    List<String> names = new ArrayList<>();
    for (String entry : value.isBlank() ? new String[0] : value.split(",", -1)) {
      String name = entry.strip().replaceFirst("\\.\\*\\*?$", "");
      if (!name.matches("(\\p{javaJavaIdentifierPart}+\\.)*\\p{javaJavaIdentifierPart}+")) {
        throw Settings.refused(
            property,
            value,
            "names of classes or packages, with commas between, such as com.shop.Cart,org.lib.*");
      }
      names.add(name);
    }
    return new ClassNames(List.copyOf(names));
  }

  /**
   * Whether a class is among them. It loads no class, so a transformer may call it.
   *
   * @param className a binary name, such as {@code com.shop.Cart$Line}, with dots or slashes
   */
  @Override
  public boolean test(String className) {
    for (int i = 0; i < names.size(); i++) {
      if (covers(names.get(i), className)) {
        return true;
      }
    }
    return false;
  }

  private static boolean covers(String name, String className) {
    if (className.length() < name.length()) {
      return false;
    }
    for (int i = 0; i < name.length(); i++) {
      char expected = name.charAt(i);
      char found = className.charAt(i);
      if (found != expected && !(expected == '.' && isSeparator(found))) {
        return false;
      }
    }
    return className.length() == name.length() || isSeparator(className.charAt(name.length()));
  }

  private static boolean isSeparator(char c) {
    return c == '.' || c == '/' || c == '$';
  }
}
