package org.fuellock.ghost;

import static org.fuellock.ghost.Degree.OPERATION;
import static org.fuellock.ghost.Degree.ROUND;
import static org.fuellock.ghost.Degree.SPIN;
import static org.fuellock.ghost.Degree.ZERO;
import static org.fuellock.ghost.ProgressViolation.Kind.ABANDONED;
import static org.fuellock.ghost.ProgressViolation.Kind.BLOCKING_IN_GHOST_CODE;
import static org.fuellock.ghost.ProgressViolation.Kind.DEADLOCK;
import static org.fuellock.ghost.ProgressViolation.Kind.DEGREE_ORDER;
import static org.fuellock.ghost.ProgressViolation.Kind.LEVEL_ORDER;
import static org.fuellock.ghost.ProgressViolation.Kind.NOT_OWNER;
import static org.fuellock.ghost.ProgressViolation.Kind.NO_EXPECT_PERMISSION;
import static org.fuellock.ghost.ProgressViolation.Kind.NO_FUEL_FROM_ETA;
import static org.fuellock.ghost.ProgressViolation.Kind.OUT_OF_FUEL;
import static org.fuellock.ghost.ProgressViolation.Kind.SIGNAL_ALREADY_SET;
import static org.fuellock.ghost.ProgressViolation.Kind.THREAD_ENDED;
import static org.fuellock.ghost.ProgressViolation.Kind.UNMET_OBLIGATION;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.run.Run;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;

/** Random commands, at several ghost threads, against the rules written down plainly. */
@CheckedOnly
class RulesModelTest {
  private static final List<Degree> DEGREES = List.of(ZERO, SPIN, ROUND, OPERATION, Degree.of(0));

  @Test
  void runtimeAgreesWithTheModel() {
    Set<Kind> seen = EnumSet.noneOf(Kind.class);
    for (int seed = 0; seed < 40; seed++) {
      World world = new World(new Random(seed), seen);
      int step = 0;
      try {
        for (; step < 150; step++) {
          world.step();
          world.compare();
        }
      } catch (AssertionError e) {
        throw new AssertionError("seed " + seed + ", step " + step, e);
      } finally {
        world.close();
      }
    }
    assertEquals(
        EnumSet.complementOf(EnumSet.of(NO_FUEL_FROM_ETA, BLOCKING_IN_GHOST_CODE, Kind.STANDSTILL)),
        seen);
  }

  private static final class ModelSignal {
    Signal real;
    Level level;

    /** Null once it is set. */
    ModelThread owner;

    Object place() {
      return level == null ? this : level;
    }
  }

  private record Prepaid(ModelSignal signal, Degree degree) {}

  private static final class ModelThread {
    final List<Degree> calls = new ArrayList<>();
    final List<Prepaid> expects = new ArrayList<>();
    Puppet puppet;
    boolean metered;
    boolean ended;
  }

  private static final class World {
    private static final int ROOTS = 2;

    private final Random random;
    private final Set<Kind> seen;
    private final List<ModelThread> threads = new ArrayList<>();
    private final List<ModelSignal> signals = new ArrayList<>();
    private final NaiveOrder order = new NaiveOrder();

    /** Also has the relations that refused commands asked for, which the runtime may keep. */
    private final NaiveOrder attempted = new NaiveOrder();

    /** The premises of the next command that fail, and those that might. */
    private final Set<Kind> broken = EnumSet.noneOf(Kind.class);

    private final Set<Kind> doubtful = EnumSet.noneOf(Kind.class);

    World(Random random, Set<Kind> seen) {
      this.random = random;
      this.seen = seen;
      for (int i = 0; i < ROOTS; i++) {
        ModelThread root = new ModelThread();
        root.metered = i == 0;
        root.puppet = root.metered ? Puppet.metered(Degree.of(1)) : Puppet.unmetered();
        root.calls.add(Degree.of(1));
        threads.add(root);
        lower(root, Degree.of(1), 9, Degree.of(0));
        lower(root, Degree.of(0), 9, OPERATION);
        newSignal(root);
      }
    }

    void step() {
      ModelThread thread = pick(threads);
      ModelSignal signal = pick(signals.subList(Math.max(0, signals.size() - 6), signals.size()));
      switch (random.nextInt(16)) {
        case 0, 1 -> newSignal(thread);
        case 2, 3 ->
            set(signal.owner != null && random.nextBoolean() ? signal.owner : thread, signal);
        case 4, 5 -> lower(thread, pick(DEGREES), random.nextInt(4), pick(DEGREES));
        case 6, 7, 8 ->
            newExpectPerm(thread, signal, pick(DEGREES.subList(2, 5)), pick(DEGREES.subList(0, 3)));
        case 9, 10, 11, 12, 13 ->
            expect(thread, signal, random.nextInt(4) == 0 ? pick(DEGREES) : null);
        default -> {
          if (!thread.ended) {
            switch (random.nextInt(5)) {
              case 0, 1 -> call(thread);
              case 2, 3 -> fork(thread, random.nextBoolean() ? List.of(signal) : List.of());
              default -> finish(thread);
            }
          }
        }
      }
    }

    private void newSignal(ModelThread thread) {
      ModelSignal signal = new ModelSignal();
      signal.owner = thread;
      signal.level = thread.ended || random.nextBoolean() ? Level.of(random.nextInt(5)) : null;
      String name = "s" + signals.size();
      premise(!thread.ended, THREAD_ENDED);
      if (passes(
          () ->
              signal.real =
                  signal.level == null
                      ? thread.puppet.owe(name)
                      : thread.puppet.owe(name, signal.level))) {
        signals.add(signal);
      }
    }

    private void set(ModelThread thread, ModelSignal signal) {
      premise(!thread.ended, THREAD_ENDED);
      owes(thread, signal);
      if (passes(() -> Ghost.set(thread.puppet.thread, signal.real))) {
        signal.owner = null;
        order.forget(signal);
        attempted.forget(signal);
      }
    }

    private void lower(ModelThread thread, Degree from, int times, Degree to) {
      canTrade(thread, from, to);
      if (passes(() -> Ghost.lower(thread.puppet.thread, from, times, to))) {
        thread.calls.remove(from);
        thread.calls.addAll(Collections.nCopies(times, to));
      }
    }

    private void newExpectPerm(ModelThread thread, ModelSignal signal, Degree from, Degree to) {
      canTrade(thread, from, to);
      if (passes(() -> Ghost.newExpectPerm(thread.puppet.thread, signal.real, from, to))) {
        thread.calls.remove(from);
        thread.expects.add(new Prepaid(signal, to));
      }
    }

    private void expect(ModelThread thread, ModelSignal signal, Degree degree) {
      List<Degree> prepaid =
          thread.expects.stream()
              .filter(p -> p.signal() == signal)
              .map(Prepaid::degree)
              .filter(d -> degree == null || d.equals(degree))
              .toList();
      premise(!thread.ended, THREAD_ENDED);
      premise(signal.owner != null, SIGNAL_ALREADY_SET);
      premise(signal.owner != thread, DEADLOCK);
      premise(signal.owner == null || !signal.owner.ended, ABANDONED);
      boolean mayRecord = broken.isEmpty();
      premise(!thread.metered || !prepaid.isEmpty(), NO_EXPECT_PERMISSION);
      for (ModelSignal owed : owedBy(thread)) {
        premise(!order.contradicts(owed.place(), signal.place()), LEVEL_ORDER);
        if (attempted.contradicts(owed.place(), signal.place())) {
          // An inversion is called a deadlock if the threads seem to be waiting in it now.
          doubtful.addAll(List.of(LEVEL_ORDER, DEADLOCK));
        }
      }
      GhostThread at = thread.puppet.thread;
      boolean passed =
          passes(
              degree == null
                  ? () -> Ghost.expect(at, signal.real)
                  : () -> Ghost.expect(at, signal.real, degree));
      for (ModelSignal owed : owedBy(thread)) {
        if (passed) {
          order.add(owed.place(), signal.place());
        }
        if (mayRecord && !order.contradicts(owed.place(), signal.place())) {
          attempted.add(owed.place(), signal.place());
        }
      }
      if (passed && thread.metered) {
        thread.calls.add(prepaid.get(prepaid.size() - 1));
      }
    }

    private void call(ModelThread thread) {
      premise(!thread.metered || !thread.calls.isEmpty(), OUT_OF_FUEL);
      if (passes(() -> thread.puppet.run(Ghost::call)) && thread.metered) {
        thread.calls.remove(Collections.min(thread.calls));
      }
    }

    private void fork(ModelThread parent, List<ModelSignal> handed) {
      handed.forEach(signal -> owes(parent, signal));
      Signal[] real = handed.stream().map(signal -> signal.real).toArray(Signal[]::new);
      ModelThread child = new ModelThread();
      if (passes(() -> child.puppet = parent.puppet.get(() -> Puppet.forked(real)))) {
        child.metered = parent.metered;
        child.calls.addAll(parent.calls);
        child.expects.addAll(parent.expects);
        handed.forEach(signal -> signal.owner = child);
        threads.add(child);
      }
    }

    private void finish(ModelThread thread) {
      if (threads.indexOf(thread) < ROOTS) {
        return; // Its run would wait for the forks.
      }
      premise(owedBy(thread).isEmpty(), UNMET_OBLIGATION);
      passes(
          () -> {
            Throwable failure = thread.puppet.finish();
            if (failure != null) {
              throw Run.rethrow(failure);
            }
          });
      thread.ended = true;
    }

    private void owes(ModelThread thread, ModelSignal signal) {
      premise(signal.owner == thread, signal.owner == null ? SIGNAL_ALREADY_SET : NOT_OWNER);
    }

    private void canTrade(ModelThread thread, Degree from, Degree to) {
      premise(!thread.ended, THREAD_ENDED);
      premise(to.compareTo(from) < 0, DEGREE_ORDER);
      premise(!thread.metered || thread.calls.contains(from), OUT_OF_FUEL);
    }

    private void premise(boolean holds, Kind otherwise) {
      if (!holds) {
        broken.add(otherwise);
      }
    }

    /** Runs the real command, which must pass if no premise fails, and else name one that does. */
    private boolean passes(Runnable command) {
      try {
        command.run();
        assertEquals(Set.of(), broken, "the command passed");
        return true;
      } catch (ProgressViolation e) {
        assertTrue(
            broken.contains(e.kind()) || doubtful.contains(e.kind()),
            () -> "the model expected " + broken + ", not " + e);
        seen.add(e.kind());
        return false;
      } finally {
        broken.clear();
        doubtful.clear();
      }
    }

    void compare() {
      for (ModelThread thread : threads) {
        GhostThread real = thread.puppet.thread;
        assertEquals(
            owedBy(thread).stream().map(signal -> signal.real).collect(Collectors.toSet()),
            Set.copyOf(Probe.owed(real)));
        String calls =
            thread.calls.stream()
                .distinct()
                .sorted(Comparator.reverseOrder())
                .map(d -> Collections.frequency(thread.calls, d) + " x " + d)
                .collect(Collectors.joining(", "));
        assertEquals(
            !thread.metered ? "unlimited" : calls.isEmpty() ? "none" : calls, Probe.fuel(real));
      }
    }

    private List<ModelSignal> owedBy(ModelThread thread) {
      return signals.stream().filter(signal -> signal.owner == thread).toList();
    }

    private <T> T pick(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }

    void close() {
      for (int i = threads.size() - 1; i >= 0; i--) {
        threads.get(i).puppet.close();
      }
    }
  }
}
