package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.fuellock.locks.Locking.assertFree;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.inAnotherThread;
import static org.fuellock.locks.Locking.queueIn;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fuellock.ghost.Ghost;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.locks.internal.waiting.Waiter;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Waiters that can give up stand in the real queue, and leave no hole in it. */
@Slow
class GivingUpTest {
  private final List<Integer> served = new CopyOnWriteArrayList<>();

  static Stream<Subject<?>> orderedWithinACohort() {
    return Stream.concat(Subjects.fair(), Stream.of(Subjects.FAIR, Subjects.JDK_FAIR));
  }

  @ParameterizedTest
  @MethodSource("orderedWithinACohort")
  void timedWaitersKeepTheirPlace(Subject<?> subject) {
    assertServedInArrivalOrder(subject.make());
  }

  @ParameterizedTest
  @ValueSource(longs = {-3, Long.MAX_VALUE - 3})
  void ticketNumbersMayWrap(long firstNumber) {
    assertServedInArrivalOrder(new TicketLock(firstNumber));
    served.clear();
    assertQuittersStrandNobody(new TicketLock(firstNumber), List.of(3, 1, 2), 1);
  }

  /** Abandoned numbers put them further back than the ring of sleepers reaches. */
  @ParameterizedTest
  @MethodSource("org.fuellock.locks.Subjects#fair")
  void waitersFarBehindTheHolderAreServedOrGiveUp(Subject<?> subject) throws Exception {
    Lock lock = subject.make();
    Subjects.moveTo(0);
    lock.lock();
    Actor near = join(lock, 0, 0, Take.LOCK);
    inAnotherThread(
        () -> {
          Subjects.moveTo(0);
          for (int i = 0; i < 5_000; i++) {
            assertFalse(lock.tryLock(1, NANOSECONDS));
          }
        });
    List<Actor> far =
        IntStream.range(1, 5).mapToObj(i -> join(lock, i, 0, Take.INTERRUPTIBLY)).toList();
    far.get(1).thread().interrupt();
    far.get(1).joinThrowing(InterruptedException.class);
    lock.unlock();
    Stream.of(near, far.get(0), far.get(2), far.get(3)).forEach(Actor::join);
    assertEquals(List.of(0, 1, 3, 4), served);
  }

  @Test
  void aTicketLockTakesItsMonitorOnlyWhileATicketIsAbandoned() throws Exception {
    TicketLock lock = new TicketLock();
    assertQuittersStrandNobody(lock, List.of(1), 1);
    served.clear();
    Field abandoned = TicketLock.class.getDeclaredField("abandoned");
    abandoned.setAccessible(true);
    synchronized (abandoned.get(lock)) {
      assertServedInArrivalOrder(lock);
    }
  }

  private void assertServedInArrivalOrder(Lock lock) {
    lock.lock();
    List<Actor> waiters = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      waiters.add(join(lock, i, 0, Take.inTurn(i + 2)));
    }
    lock.unlock();
    waiters.forEach(Actor::join);
    assertEquals(List.of(0, 1, 2, 3, 4, 5, 6, 7), served);
  }

  @ParameterizedTest
  @MethodSource("org.fuellock.locks.Subjects#all")
  void whoeverGivesUpTheOthersAreServed(Subject<?> subject) {
    Lock lock = subject.make();
    List<List<Integer>> quitters =
        List.of(
            List.of(0),
            List.of(4),
            List.of(0, 1),
            List.of(1, 3, 2),
            List.of(4, 2, 0),
            List.of(2, 0, 4, 1, 3));
    for (int cohorts = 1; cohorts <= 2; cohorts++) {
      for (List<Integer> order : quitters) {
        served.clear();
        assertQuittersStrandNobody(lock, order, cohorts);
      }
    }
  }

  /** Five wait, in the holder's cohort and perhaps another, and some give up in the given order. */
  private void assertQuittersStrandNobody(Lock lock, List<Integer> quitters, int cohorts) {
    Subjects.moveTo(0);
    lock.lock();
    List<Actor> waiters =
        IntStream.range(0, 5)
            .mapToObj(
                i ->
                    join(
                        lock,
                        i,
                        (i + 1) % cohorts,
                        i < 2 ? Take.INTERRUPTIBLY : Take.LONGEST_IN_DAYS))
            .toList();
    for (int quitter : quitters) {
      waiters.get(quitter).thread().interrupt();
      waiters.get(quitter).joinThrowing(InterruptedException.class);
    }
    assertEquals(List.of(), served);
    lock.unlock();
    List<Integer> others = Stream.of(0, 1, 2, 3, 4).filter(i -> !quitters.contains(i)).toList();
    others.forEach(i -> waiters.get(i).join());
    assertEquals(others, served.stream().sorted().toList());
    assertFree(lock);
  }

  @ParameterizedTest
  @MethodSource("org.fuellock.locks.Subjects#algorithms")
  void timeoutsBehindOneLongHoldLeaveNothingBehind(Subject<?> subject) throws Exception {
    // A checked timeout is far slower, and a leak in either mode shows after far fewer.
    String timeouts = Ghost.ENABLED ? "20000" : "1000000";
    List<String> options =
        List.of(
            Locking.SAME_MODE,
            "-Xmx16m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:ActiveProcessorCount=2");
    ChildJvm.run(options, Timeouts.class, subject.name(), timeouts).assertSucceeded();
  }

  private Actor join(Lock lock, int id, int cohort, Take form) {
    return queueIn(
        cohort,
        () -> {
          form.on(lock);
          served.add(id);
          lock.unlock();
        });
  }

  /** Times out again and again: half the time alone, and then between waiters that stay. */
  static final class Timeouts {
    private static final int STAYERS = 10;

    private Timeouts() {}

    public static void main(String[] args) {
      Lock lock = Subjects.named(args[0]).make();
      int batch = Integer.parseInt(args[1]) / (2 * STAYERS);
      AtomicInteger served = new AtomicInteger();
      List<Actor> stayers = new ArrayList<>();
      Subjects.moveTo(0);
      lock.lock();
      timeOut(lock, 1000);
      long before = liveBytes();
      timeOut(lock, STAYERS * batch);
      for (int i = 0; i < STAYERS; i++) {
        stayers.add(queueIn(1, () -> holding(lock, served::incrementAndGet)));
        timeOut(lock, batch);
      }
      long growth = liveBytes() - before;
      assertTrue(growth < 256 * 1024, "the heap grew by " + growth + " bytes");
      long entries = queueEntries(lock);
      assertTrue(entries >= STAYERS && entries <= 4 * STAYERS, entries + " entries to walk");
      lock.unlock();
      stayers.forEach(Actor::join);
      assertEquals(STAYERS, served.get());
      assertFree(lock);
    }

    /**
     * Each wait is just long enough to queue, and ends before it would park: only a lock with parts
     * needs time to get that far. It comes from a cohort that does not back off first.
     */
    private static void timeOut(Lock lock, int times) {
      boolean hasParts =
          lock instanceof CohortLock
              || (lock instanceof ReentrantCohortLock dropIn && !dropIn.isFair());
      long nanos = !hasParts ? 1 : Ghost.ENABLED ? 10_000 : 600;
      inAnotherThread(
          () -> {
            Subjects.moveTo(1);
            for (int i = 0; i < times; i++) {
              assertFalse(lock.tryLock(nanos, NANOSECONDS));
            }
          });
    }

    private static long liveBytes() {
      ManagementFactory.getMemoryMXBean().gc();
      return ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getCollectionUsage() != null)
          .mapToLong(pool -> pool.getCollectionUsage().getUsed())
          .sum();
    }

    /** Counts the waiters that the lock can reach, which is all that a release could visit. */
    private static long queueEntries(Lock lock) {
      Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
      Action.unchecked(() -> visit(lock, seen)).run();
      return seen.stream().filter(Waiter.class::isInstance).count();
    }

    private static void visit(Object object, Set<Object> seen) throws IllegalAccessException {
      if (object == null || !seen.add(object)) {
        return;
      }
      if (object instanceof AtomicReferenceArray<?> array) {
        for (int i = 0; i < array.length(); i++) {
          visit(array.get(i), seen);
        }
      }
      Class<?> type = object.getClass();
      for (;
          type.getName().matches("org\\.(fuellock\\.locks|jctools).*");
          type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers())) {
            field.setAccessible(true);
            visit(field.get(object), seen);
          }
        }
      }
    }
  }
}
