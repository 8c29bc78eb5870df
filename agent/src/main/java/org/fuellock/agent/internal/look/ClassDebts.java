package org.fuellock.agent.internal.look;

import java.lang.management.ThreadInfo;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.fuellock.agent.internal.jdk.Classes;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.jdk.Threads;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.jspecify.annotations.Nullable;

/**
 * The debtor of a wait for a class: the thread that initialises it. That is in the class's
 * initialiser, or else still busy with a supertype. If several fit, any one is taken to do.
 */
final class ClassDebts {
  private final Sweep sweep;
  private final Classes loaded;
  private @Nullable Map<Long, String> awaited;

  ClassDebts(Sweep sweep, Classes loaded) {
    this.sweep = sweep;
    this.loaded = loaded;
  }

  @Nullable Debt of(Stay stay) {
    String name = awaitedBy(stay);
    if (name.isEmpty()) {
      return null;
    }
    List<Stay> debtors = others(stay).filter(other -> initialises(other, Set.of(name))).toList();
    if (debtors.isEmpty()) {
      Set<String> above = loaded.supertypes(name);
      debtors =
          others(stay)
              .filter(other -> above.contains(awaitedBy(other)) || initialises(other, above))
              .toList();
    }
    return Debt.ofAny(Doing.CLASS_INIT, name, debtors, null);
  }

  /** A virtual thread is pinned in an initialiser, so those that are unmounted need no look. */
  private Stream<Stay> others(Stay self) {
    return sweep.stays().stream()
        .filter(
            stay ->
                stay != self
                    && (!stay.trail.isVirtual || Threads.carrierOf(stay.thread()) != null));
  }

  /** Asks the JVM only about a thread that is runnable in Java code, and yet uses no time. */
  private String awaitedBy(Stay stay) {
    ThreadInfo info = stay.info;
    boolean candidate =
        stay.settled
            && stay.state == Thread.State.RUNNABLE
            && stay.checked == null
            && stay.trail.origin != Code.JDK;
    if (!candidate || info == null || info.isInNative() || !Part.CLASS_INIT.isOn()) {
      return "";
    }
    if (stay.awaitedClass == null) {
      if (awaited == null) {
        awaited = loaded.awaited();
      }
      stay.awaitedClass = awaited.getOrDefault(info.getThreadId(), "");
    }
    return stay.awaitedClass;
  }

  private static boolean initialises(Stay stay, Set<String> types) {
    return stay.stack().stream()
        .anyMatch(
            frame ->
                frame.getMethodName().equals("<clinit>") && types.contains(frame.getClassName()));
  }
}
