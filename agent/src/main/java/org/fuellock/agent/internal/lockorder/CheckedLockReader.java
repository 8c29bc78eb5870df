package org.fuellock.agent.internal.lockorder;

import static java.util.Objects.requireNonNull;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fuellock.agent.internal.record.HeldLock;
import org.fuellock.agent.internal.record.HeldLocks;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.LabelType;
import org.jspecify.annotations.Nullable;

/**
 * Asks each of the program's copies of the ghost runtime which of Fuellock's locks and signals the
 * current thread holds or owes. The runtime's {@code OrderExport} is the other end.
 */
@SuppressWarnings("unchecked")
final class CheckedLockReader {
  private record RuntimeFunctions(
      WeakReference<Supplier<List<?>>> owed,
      WeakReference<Function<Object, @Nullable Map<String, Object>>> facts) {}

  private volatile RuntimeFunctions[] copies = new RuntimeFunctions[0];

  synchronized void connect(Map<String, Object> functions) {
    List<RuntimeFunctions> all = new ArrayList<>(List.of(copies));
    all.removeIf(copy -> copy.owed().refersTo(null));
    all.add(
        new RuntimeFunctions(
            new WeakReference<>((Supplier<List<?>>) functions.get("owed")),
            new WeakReference<>(
                (Function<Object, @Nullable Map<String, Object>>) functions.get("facts"))));
    copies = all.toArray(new RuntimeFunctions[0]);
  }

  /** Lists what the current thread holds or owes. Only the runtime knows the sites. */
  @SuppressWarnings("ForEachIterable") // An iterator might be allocated.
  void addTo(HeldLocks holds) {
    for (RuntimeFunctions copy : copies) {
      Supplier<List<?>> owed = copy.owed().get();
      List<?> labels = owed == null ? List.of() : owed.get();
      for (int i = 0; i < labels.size(); i++) {
        holds.push(labels.get(i), HeldLock.HoldType.CHECKED, "");
      }
    }
  }

  boolean areInUse() {
    return copies.length > 0;
  }

  /** Returns a copy of a label, or null if this is none. */
  @Nullable Label labelOf(Object subject) {
    Map<String, Object> facts = factsOf(subject);
    return facts.isEmpty()
        ? null
        : new Label(
            Boolean.TRUE.equals(facts.get("isLock")) ? LabelType.LOCK : LabelType.SIGNAL,
            (String) facts.get("name"),
            (String) facts.get("origin"),
            (Long) requireNonNull(facts.get("number")),
            null);
  }

  /** Returns where the current thread took the lock, or the signal was made. */
  List<StackTraceElement> framesOf(Object label) {
    return (List<StackTraceElement>) factsOf(label).getOrDefault("frames", List.of());
  }

  private Map<String, Object> factsOf(Object subject) {
    for (RuntimeFunctions copy : copies) {
      Function<Object, @Nullable Map<String, Object>> source = copy.facts().get();
      Map<String, Object> facts = source == null ? null : source.apply(subject);
      if (facts != null) {
        return facts;
      }
    }
    return Map.of();
  }
}
