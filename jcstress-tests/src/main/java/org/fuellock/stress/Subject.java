package org.fuellock.stress;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import org.fuellock.locks.AuxLock;
import org.fuellock.locks.CohortLock;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.locks.SpinLock;
import org.fuellock.locks.TicketLock;
import org.fuellock.locks.Topology;

/** A lock to test. jcstress has no parameters, so a system property says which ones a JVM uses. */
enum Subject {
  SPIN(SpinLock::new),
  TICKET(TicketLock::new),
  COHORT_TOGETHER(() -> new CohortLock(Cohorts.TOGETHER, 1)),
  COHORT_APART(() -> new CohortLock(Cohorts.APART, 1)),
  REENTRANT_LOCAL(() -> new ReentrantCohortLock(Cohorts.TOGETHER)),
  REENTRANT_REMOTE(() -> new ReentrantCohortLock(Cohorts.REMOTE)),
  REENTRANT_FAIR(() -> new ReentrantCohortLock(true)),

  TWIN_WITHOUT_CAS(Twins.WithoutCas::new),
  TWIN_KEEPS_TICKET(Twins.KeepsTicket::new),
  TWIN_UNFENCED(Twins.Unfenced::new),
  TWIN_LOSES_INTERRUPT(Twins.LosesInterrupt::new),
  TWIN_INVENTS_SIGNAL(Twins.InventsSignal::new),
  TWIN_WAKES_NOBODY(Twins.WakesNobody::new),
  TWIN_LATE_KAPPA(Twins.LateKappa::new);

  /** Names subjects, separated by commas. */
  static final String PROPERTY = "stress.locks";

  @SuppressWarnings("ImmutableEnumChecker") // The factories have no state.
  private final Supplier<Lock> factory;

  Subject(Supplier<Lock> factory) {
    this.factory = factory;
  }

  static List<Subject> sound() {
    return Arrays.stream(values()).filter(s -> !s.name().startsWith("TWIN_")).toList();
  }

  static List<Subject> chosen() {
    String names = System.getProperty(PROPERTY);
    return names == null ? sound() : Arrays.stream(names.split(",")).map(Subject::valueOf).toList();
  }

  Lock newLock() {
    return factory.get();
  }

  boolean takesGhostCode() {
    return newLock() instanceof AuxLock;
  }

  private static final class Cohorts {
    private static final AtomicInteger THREADS = new AtomicInteger();
    private static final ThreadLocal<Integer> ARRIVAL =
        ThreadLocal.withInitial(THREADS::getAndIncrement);

    static final Topology TOGETHER = Topology.of(2, () -> 0);

    /** Not the cohort that a new reentrant lock favours, so its waiter queues at once. */
    static final Topology REMOTE = Topology.of(2, () -> 1);

    /** Two actors start one after the other, so one gets an odd number and one an even. */
    static final Topology APART = Topology.of(2, ARRIVAL::get);
  }
}
