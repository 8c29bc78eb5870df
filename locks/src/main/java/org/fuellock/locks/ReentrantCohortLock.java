package org.fuellock.locks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.Resource;
import org.fuellock.ghost.Resource.Claim;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.internal.dropin.Contention;
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.WaitLimit;
import org.fuellock.locks.internal.waiting.WaitQueue;
import org.fuellock.locks.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * A NUMA-aware replacement for {@link ReentrantLock}, with the same methods and behaviour.
 *
 * <p>Uncontended, it takes one compare-and-set to lock and one volatile store to unlock, and
 * allocates nothing. Contended, a thread retries for some microseconds and then joins a queue. A
 * lock that is saturated stays within one {@linkplain Topology cohort} for a while. Newcomers may
 * pass the queue, but make way for a head that has been passed for half a millisecond. A fair lock
 * serves all threads in arrival order; only {@link #tryLock()} may pass.
 *
 * <p>In checked mode, a call that would hang, or that takes locks in conflicting orders, throws
 * {@link ProgressViolation}. Each attempt to lock and each unlock costs a metered thread one {@link
 * Degree#OPERATION}.
 *
 * <p>A deserialized lock is unlocked. It keeps its fairness, name and level, and takes the topology
 * of the machine that reads it.
 */
public class ReentrantCohortLock extends LockWord implements Lock, Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The serialized form.
   *
   * @serialField fair boolean whether the lock is fair
   * @serialField name String its name, or null
   * @serialField level long[] the path of its level, or null
   */
  @SuppressWarnings("UnusedVariable") // Serialization reads it.
  private static final ObjectStreamField[] serialPersistentFields = {
    new ObjectStreamField("fair", boolean.class),
    new ObjectStreamField("name", String.class),
    new ObjectStreamField("level", long[].class),
  };

  static {
    if (!Ghost.ENABLED) {
      // For the reason given at AbstractAuxLock.rehearse.
      ReentrantCohortLock lock = new ReentrantCohortLock(Topology.of(1, () -> 0));
      lock.lock();
      lock.contend(WaitLimit.timed(1), /* inTurn= */ false, lock.resource.tryClaim());
      lock.unlock();
    }
  }

  /** One field for the two, which keeps the lock at 48 bytes. */
  private record Naming(String name, @Nullable Level level) {
    Naming {
      requireNonNull(name, "name");
    }
  }

  // Not final only because readObject sets them.
  private transient @Nullable Naming naming;
  transient Resource resource;

  /** Makes an unfair lock for {@link Topology#system}. */
  public ReentrantCohortLock() {
    this(false);
  }

  /** Makes a lock that, if {@code fair}, serves threads in arrival order and ignores cohorts. */
  public ReentrantCohortLock(boolean fair) {
    this(null, fair, Topology.system());
  }

  /** Makes an unfair lock for the given topology. */
  public ReentrantCohortLock(Topology topology) {
    this(null, false, requireNonNull(topology, "topology"));
  }

  /** Makes an unfair lock with a name for reports. */
  public ReentrantCohortLock(String name) {
    this(name, null, false);
  }

  /** Makes an unfair lock with a name and a level. */
  public ReentrantCohortLock(String name, Level level) {
    this(name, requireNonNull(level, "level"), false);
  }

  /**
   * Makes a fair or unfair lock with a name and a level.
   *
   * @param level null to infer one
   */
  public ReentrantCohortLock(String name, @Nullable Level level, boolean fair) {
    this(new Naming(name, level), fair, Topology.system());
  }

  private ReentrantCohortLock(@Nullable Naming naming, boolean fair, Topology topology) {
    super(fair, topology);
    this.naming = naming;
    this.resource = resourceFor(naming);
    // The fence that HotSpot gives final fields, for a lock that is published through a race.
    VarHandle.storeStoreFence();
  }

  private static Resource resourceFor(@Nullable Naming naming) {
    return naming == null
        ? Resource.reentrant(null, null)
        : Resource.reentrant(naming.name(), naming.level());
  }

  // Locking

  /**
   * Acquires the lock, or adds one to its hold count. An interrupt does not end the wait, and is
   * kept.
   *
   * @throws Error if the hold count is already {@link Integer#MAX_VALUE}
   */
  @Override
  public void lock() {
    acquire(WaitLimit.UNLIMITED, fair).restoreInterrupt();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    WaitLimit.checkInterrupt();
    acquire(WaitLimit.INTERRUPTIBLE, fair).orThrow();
  }

  /** Acquires the lock if no other thread holds it, even if it is fair and threads are waiting. */
  @Override
  public boolean tryLock() {
    return acquire(WaitLimit.NONE, /* inTurn= */ false).succeeded();
  }

  /** Acquires the lock within the given time. A fair lock keeps its order, even for no time. */
  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    requireNonNull(unit, "unit");
    WaitLimit.checkInterrupt();
    // The first attempt spares an uncontended caller the clock.
    return (!Ghost.ENABLED && tryEnter(fair)) || acquire(WaitLimit.of(time, unit), fair).orThrow();
  }

  /**
   * Takes one from the hold count, and releases the lock at zero.
   *
   * @throws IllegalMonitorStateException if the current thread does not hold the lock
   */
  @Override
  public void unlock() {
    requireOwner();
    if (Ghost.ENABLED) {
      checkedRelease(1);
    }
    exit();
  }

  private Outcome acquire(WaitLimit limit, boolean inTurn) {
    if (Ghost.ENABLED) {
      return checkedAcquire(limit, inTurn);
    }
    return tryEnter(inTurn) ? Outcome.SUCCEEDED : contend(limit, inTurn, resource.tryClaim());
  }

  final void requireOwner() {
    if (!isOwner()) {
      throw notOwner();
    }
  }

  private IllegalMonitorStateException notOwner() {
    IllegalMonitorStateException e =
        new IllegalMonitorStateException(
            "thread " + Thread.currentThread().getName() + " does not hold " + describe());
    try {
      resource.checkHolder();
    } catch (ProgressViolation violation) {
      if (violation.kind() != ProgressViolation.Kind.NOT_OWNER) {
        throw violation;
      }
      e.initCause(violation);
    }
    return e;
  }

  // Ghost code. Waiters watch the holder, and an operation has one price however long it waits.

  private Outcome checkedAcquire(WaitLimit limit, boolean inTurn) {
    Claim claim = limit.claim(resource);
    Outcome outcome = Outcome.TIMED_OUT;
    try {
      pay();
      outcome = tryEnter(inTurn) ? Outcome.SUCCEEDED : contend(limit, inTurn, claim);
    } finally {
      if (!outcome.succeeded()) {
        claim.close();
      }
    }
    if (outcome.succeeded()) {
      grant(claim, outcome);
    }
    return outcome;
  }

  /** Charging the hold allocates. If that fails, the lock is not taken after all. */
  private void grant(Claim claim, Outcome outcome) {
    try {
      claim.grant();
    } catch (Throwable t) {
      exit();
      outcome.restoreInterrupt();
      throw t;
    }
  }

  private static void pay() {
    Ghost.lower(Degree.OPERATION, 0, Degree.ZERO);
  }

  private void checkedRelease(int count) {
    resource.checkRelease();
    pay();
    resource.release(count);
  }

  // Conditions

  /**
   * Returns a new condition. Waiters are signalled, and take the lock back, in the order in which
   * they began to wait. A wait gives up all the thread's holds, and restores them. The condition is
   * serializable, with its lock and without its waiters.
   */
  @Override
  public Condition newCondition() {
    return new ReentrantCondition(this, Aux.NONE);
  }

  /**
   * Returns a condition whose untimed waits are checked, as {@link AuxLock#newCondition(Supplier)}
   * does. A deserialized copy has lost the supplier, and is a plain condition.
   */
  public Condition newCondition(Supplier<Signal> awaited) {
    return new ReentrantCondition(this, Ghost.expecting(requireNonNull(awaited, "awaited")));
  }

  /** Begins a condition wait, and returns the hold count. */
  final int releaseAll() {
    int holdCount = reentries + 1;
    if (Ghost.ENABLED) {
      pay(); // For the way back, so that running out cannot cost the thread its lock.
      checkedRelease(holdCount);
    }
    reentries = 0;
    exit();
    return holdCount;
  }

  /** Ends a condition wait, from the caller's place in the queue if a signal gave it one. */
  final Outcome retake(@Nullable Waiter place, int holdCount, Claim claim) {
    Outcome outcome = Outcome.SUCCEEDED;
    if (place != null) {
      outcome = contention().reacquire(place, claim);
    } else if (!tryEnter(fair)) {
      outcome = contend(WaitLimit.UNLIMITED, fair, claim);
    }
    grant(claim, outcome);
    reentries = holdCount - 1;
    return outcome;
  }

  // Inspection. For monitoring: an answer about other threads may be out of date when it arrives.

  /** Returns how many times the current thread holds the lock. */
  public int getHoldCount() {
    return isOwner() ? reentries + 1 : 0;
  }

  /** Returns whether the current thread holds the lock. */
  public boolean isHeldByCurrentThread() {
    return isOwner();
  }

  /** Returns whether any thread holds the lock. */
  public boolean isLocked() {
    return isHeld();
  }

  /** Returns whether the lock serves threads in arrival order. */
  public final boolean isFair() {
    return fair;
  }

  /** Returns the holder, or null if there is none or the lock is just changing hands. */
  protected @Nullable Thread getOwner() {
    return owner();
  }

  /** Returns whether any thread is queued for the lock. */
  public final boolean hasQueuedThreads() {
    return hasQueue();
  }

  /** Returns whether the given thread is queued for the lock. */
  public final boolean hasQueuedThread(Thread thread) {
    return countQueued(requireNonNull(thread, "thread")) > 0;
  }

  /** Returns how many threads are queued for the lock. */
  public final int getQueueLength() {
    return countQueued(null);
  }

  /** Returns a new collection of the threads queued for the lock, in no particular order. */
  protected Collection<Thread> getQueuedThreads() {
    Contention waiters = contentionIfAny();
    return waiters == null ? new ArrayList<>() : waiters.queue().threads();
  }

  /**
   * Returns whether any thread waits on the condition.
   *
   * @throws IllegalArgumentException if the condition is not of this lock
   * @throws IllegalMonitorStateException if the current thread does not hold the lock
   */
  public boolean hasWaiters(Condition condition) {
    return !waitersOf(condition).isEmpty();
  }

  /**
   * Returns how many threads wait on the condition.
   *
   * @throws IllegalArgumentException if the condition is not of this lock
   * @throws IllegalMonitorStateException if the current thread does not hold the lock
   */
  public int getWaitQueueLength(Condition condition) {
    return waitersOf(condition).count(null);
  }

  /**
   * Returns a new collection of the threads that wait on the condition.
   *
   * @throws IllegalArgumentException if the condition is not of this lock
   * @throws IllegalMonitorStateException if the current thread does not hold the lock
   */
  protected Collection<Thread> getWaitingThreads(Condition condition) {
    List<Thread> threads = waitersOf(condition).threads();
    Collections.reverse(threads);
    return threads;
  }

  /**
   * Returns the lock's class, its name if it has one, and then {@code [Unlocked]} or {@code [Locked
   * by thread NAME]}.
   */
  @Override
  public String toString() {
    return describe();
  }

  private String describe() {
    Thread owner = owner();
    return super.toString()
        + (naming == null ? "" : " \"" + naming.name() + "\"")
        + (owner == null ? "[Unlocked]" : "[Locked by thread " + owner.getName() + "]");
  }

  private int countQueued(@Nullable Thread thread) {
    Contention waiters = contentionIfAny();
    return waiters == null ? 0 : waiters.queue().count(thread);
  }

  private WaitQueue waitersOf(Condition condition) {
    if (requireNonNull(condition, "condition") instanceof ReentrantCondition ours
        && ours.belongsTo(this)) {
      return ours.waitersSeenByHolder();
    }
    throw new IllegalArgumentException("the condition is not one of " + describe());
  }

  // Serialization

  /** Writes the serialized form. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    Level level = naming == null ? null : naming.level();
    ObjectOutputStream.PutField fields = out.putFields();
    fields.put("fair", fair);
    fields.put("name", naming == null ? null : naming.name());
    fields.put("level", level == null ? null : level.path());
    out.writeFields();
  }

  /** Reads the serialized form into an unlocked lock. */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    ObjectInputStream.GetField fields = in.readFields();
    fair = fields.get("fair", false);
    try {
      String name = (String) fields.get("name", null);
      long[] level = (long[]) fields.get("level", null);
      naming = name == null ? null : new Naming(name, level == null ? null : Level.of(level));
    } catch (ClassCastException | IllegalArgumentException e) {
      throw (IOException)
          new InvalidObjectException("bad name or level: " + e.getMessage()).initCause(e);
    }
    topology = Topology.system();
    resource = resourceFor(naming);
    VarHandle.storeStoreFence(); // As in the constructor.
  }
}
