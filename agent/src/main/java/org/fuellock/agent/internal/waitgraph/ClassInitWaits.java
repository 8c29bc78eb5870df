package org.fuellock.agent.internal.waitgraph;

import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.jspecify.annotations.Nullable;

/**
 * The edges of waits for a class: to the thread that initialises it (JVMS 5.5). That thread is in
 * the class's initialiser, or still busy with a supertype. If several fit, any one is taken to do.
 */
final class ClassInitWaits {
  private final JvmSnapshot snapshot;

  private @Nullable Map<Long, String> awaited;

  /** By the name of the class. */
  private final Map<String, List<ThreadSample>> initialisers = new HashMap<>();

  ClassInitWaits(JvmSnapshot snapshot) {
    this.snapshot = snapshot;
  }

  @Nullable WaitEdge of(ThreadSample sample) {
    String name = awaitedBy(sample);
    if (name.isEmpty()) {
      return null;
    }
    List<ThreadSample> targets = initialisers.computeIfAbsent(name, this::initialisersOf);
    if (targets.contains(sample)) {
      targets = targets.stream().filter(other -> other != sample).toList();
    }
    return WaitEdge.ofAny(Activity.CLASS_INIT, name, targets, null);
  }

  private List<ThreadSample> initialisersOf(String name) {
    List<ThreadSample> direct =
        candidates()
            .filter(other -> initialises(other, Set.of(name)) && !awaitedBy(other).equals(name))
            .toList();
    if (!direct.isEmpty()) {
      return direct;
    }
    Set<String> above = snapshot.classes.supertypes(name);
    return candidates()
        .filter(other -> above.contains(awaitedBy(other)) || initialises(other, above))
        .toList();
  }

  /** A virtual thread is pinned in an initialiser, so those that are unmounted need no look. */
  private Stream<ThreadSample> candidates() {
    return snapshot.samples().stream()
        .filter(
            sample -> !sample.record.isVirtual || JdkThreads.carrierOf(sample.thread()) != null);
  }

  /** Asks the JVM only about a thread that is runnable in Java code, and yet uses no time. */
  private String awaitedBy(ThreadSample sample) {
    ThreadInfo info = sample.info();
    boolean candidate =
        sample.isSettled()
            && sample.state == Thread.State.RUNNABLE
            && sample.checked() == null
            && sample.record.origin != CodeOwner.JDK;
    if (!candidate || info == null || info.isInNative() || !Feature.CLASS_INIT.isOn()) {
      return "";
    }
    if (sample.awaitedClass == null) {
      if (awaited == null) {
        awaited = snapshot.classes.awaited();
      }
      sample.awaitedClass = awaited.getOrDefault(info.getThreadId(), "");
    }
    return sample.awaitedClass;
  }

  private static boolean initialises(ThreadSample sample, Set<String> types) {
    return sample.stack().stream()
        .anyMatch(
            frame ->
                frame.getMethodName().equals("<clinit>") && types.contains(frame.getClassName()));
  }
}
