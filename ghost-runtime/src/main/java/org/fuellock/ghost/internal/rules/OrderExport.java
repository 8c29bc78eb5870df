package org.fuellock.ghost.internal.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.order.Place;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.fuellock.ghost.internal.report.Printer;
import org.fuellock.ghost.internal.state.GhostContext;
import org.fuellock.ghost.internal.state.Obligation;
import org.jspecify.annotations.Nullable;

/**
 * Lets the agent order these locks and signals together with monitors and the JDK's locks. It has a
 * class loader of its own, so the two exchange functions by name, once, and it knows a lock or a
 * signal by the identity of its label. With no agent, the JIT folds all this away.
 */
@SuppressWarnings("unchecked")
final class OrderExport {
  /** Kept here, since the agent refers to this side's functions weakly. */
  private static final Map<String, Object> FUNCTIONS = new HashMap<>();

  static {
    if (Settings.CHECKED) {
      FUNCTIONS.put("owed", (Supplier<List<Label>>) OrderExport::owed);
      FUNCTIONS.put("facts", (Function<Object, @Nullable Map<String, Object>>) OrderExport::facts);
      connect(FUNCTIONS);
      if (FUNCTIONS.get("log") instanceof Consumer<?> log) {
        Printer.copyTo((Consumer<String>) log);
      }
    }
  }

  private static final @Nullable BiConsumer<Object, Boolean> ASKS =
      (BiConsumer<Object, Boolean>) FUNCTIONS.get("asks");
  private static final @Nullable Predicate<List<?>> GUARDED =
      (Predicate<List<?>>) FUNCTIONS.get("guarded");

  private OrderExport() {}

  /** Does nothing but have this class initialised. */
  static void begin() {}

  /** Says that the current thread is about to wait for this without limit. May throw. */
  static void asks(Place wanted) {
    if (ASKS != null && !wanted.label.isStep()) {
      ASKS.accept(wanted.label, wanted.label.isLock());
    }
  }

  /**
   * Whether the agent has seen one of its own locks held around every edge of an inferred cycle.
   */
  static boolean hasOutsideGuard(OrderEdge edge, List<OrderEdge> opposite) {
    if (GUARDED == null) {
      return false;
    }
    List<Label> ends =
        Stream.concat(Stream.of(edge), opposite.stream())
            .flatMap(each -> Stream.of(each.had(), each.wanted()))
            .toList();
    return ends.stream().allMatch(label -> label.level() == null) && GUARDED.test(ends);
  }

  /** The agent puts a hook here, and adds its own functions. */
  @SuppressWarnings("UnusedVariable")
  private static void connect(Map<String, Object> functions) {}

  /** Returns what the current thread holds or owes. */
  private static List<Label> owed() {
    List<Obligation> obligations = obligations();
    if (obligations.isEmpty()) {
      return List.of();
    }
    List<Label> labels = new ArrayList<>();
    for (Obligation obligation : obligations) {
      if (!obligation.place.label.isStep()) {
        labels.add(obligation.place.label);
      }
    }
    return labels;
  }

  /** Returns null for what is not a label of this copy of the runtime. */
  private static @Nullable Map<String, Object> facts(Object subject) {
    if (!(subject instanceof Label label)) {
      return null;
    }
    Map<String, Object> facts = new HashMap<>();
    facts.put("isLock", label.isLock());
    facts.put("number", label.number());
    facts.put("name", label.name());
    facts.put("origin", label.origin());
    for (Obligation obligation : obligations()) {
      if (obligation.place.label.equals(label)) {
        facts.put("frames", obligation.finding().site().frames());
      }
    }
    return facts;
  }

  /** Ghost code may run as another thread, and is erased in production, so it has none. */
  private static List<Obligation> obligations() {
    GhostContext context = GhostContext.ifAny();
    return context == null || context.isInAux() ? List.of() : context.thread().obligations();
  }
}
