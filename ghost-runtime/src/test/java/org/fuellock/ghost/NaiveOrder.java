package org.fuellock.ghost;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** An order that is a bare set of relations. An element is a {@link Level}, or else inferred. */
public final class NaiveOrder {
  public record Relation(Object upper, Object lower) {}

  public final Set<Relation> relations = new HashSet<>();

  public boolean contradicts(Object upper, Object lower) {
    List<Object> reached = new ArrayList<>(List.of(lower));
    for (int i = 0; i < reached.size(); i++) {
      if (isAtOrAbove(reached.get(i), upper)) {
        return true;
      }
      for (Relation relation : relations) {
        if (isAtOrAbove(reached.get(i), relation.upper()) && !reached.contains(relation.lower())) {
          reached.add(relation.lower());
        }
      }
    }
    return false;
  }

  public void add(Object upper, Object lower) {
    relations.add(new Relation(upper, lower));
  }

  public void forget(Object element) {
    relations.removeIf(r -> r.upper().equals(element) || r.lower().equals(element));
  }

  public static boolean isAtOrAbove(Object a, Object b) {
    return (a instanceof Level x && b instanceof Level y) ? x.compareTo(y) >= 0 : a.equals(b);
  }
}
