package org.fuellock.stress;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Which tests run on which locks, and which test must catch which twin. */
final class Plan {
  private static final List<Class<?>> FOR_ANY_LOCK =
      List.of(
          MutualExclusion.class,
          Visibility.class,
          ReleaseAgainstParking.class,
          TryLockAgainstRelease.class,
          ProbeAgainstRelease.class,
          TimeoutAgainstHandoff.class,
          InterruptAgainstHandoff.class,
          SignalAgainstTimeout.class,
          ParkedOnLock.class,
          ParkedOnCondition.class);

  private Plan() {}

  /** All locks in one JVM a test, since starting JVMs is most of what a short run costs. */
  static List<Batch> mixed() {
    return plan(
        Stream.of(onLocks("all", false, Subject.sound()), onLocks("all", true, Subject.sound())));
  }

  /** Each lock in JVMs of its own, where the JIT can inline it into the actors. */
  static List<Batch> separate() {
    return plan(
        Subject.sound().stream()
            .flatMap(
                s ->
                    Stream.of(
                        onLocks(s.name(), false, List.of(s)),
                        onLocks(s.name(), true, List.of(s)))));
  }

  private static Batch onLocks(String name, boolean checked, List<Subject> subjects) {
    List<Class<?>> tests = new ArrayList<>(FOR_ANY_LOCK);
    if (checked) {
      tests.add(NoFalseViolation.class);
    }
    if (subjects.stream().anyMatch(Subject::takesGhostCode)) {
      tests.add(ReleaseByAnotherThread.class);
      if (checked) {
        tests.add(KappaOrder.class);
      }
    }
    return new Batch(
        (checked ? "checked-" : "erased-") + name, checked, subjects, tests, /* broken= */ false);
  }

  private static List<Batch> plan(Stream<Batch> onLocks) {
    List<Batch> batches = new ArrayList<>(onLocks.toList());
    batches.add(
        ghost(
            "checked-ghost",
            false,
            List.of(SetAgainstExpect.class, SetAgainstAwait.class, OwnGhostCode.class)));
    batches.add(ghost("TWIN_LOOSE_EXPECT", true, List.of(SetAgainstLooseExpect.class)));
    batches.add(twin(Subject.TWIN_WITHOUT_CAS, MutualExclusion.class));
    batches.add(
        twin(Subject.TWIN_KEEPS_TICKET, TryLockAgainstRelease.class, TimeoutAgainstHandoff.class));
    batches.add(twin(Subject.TWIN_UNFENCED, ProbeAgainstRelease.class));
    batches.add(twin(Subject.TWIN_LOSES_INTERRUPT, InterruptAgainstHandoff.class));
    batches.add(twin(Subject.TWIN_INVENTS_SIGNAL, SignalAgainstTimeout.class));
    batches.add(twin(Subject.TWIN_LATE_KAPPA, KappaOrder.class));
    batches.add(twin(Subject.TWIN_WAKES_NOBODY, ParkedOnLock.class));
    return batches;
  }

  private static Batch ghost(String name, boolean broken, List<Class<?>> tests) {
    return new Batch(name, /* checked= */ true, Subject.sound(), tests, broken);
  }

  private static Batch twin(Subject twin, Class<?>... tests) {
    return new Batch(
        twin.name(), twin.takesGhostCode(), List.of(twin), List.of(tests), /* broken= */ true);
  }
}
