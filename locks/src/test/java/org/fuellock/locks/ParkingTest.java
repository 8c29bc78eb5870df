package org.fuellock.locks;

import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.queue;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import org.fuellock.ghost.Ghost;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Waiters give up their processor, be it a core or a carrier thread. */
@ParameterizedClass(name = "{0}")
@MethodSource("org.fuellock.locks.Subjects#algorithms")
@Slow
class ParkingTest {
  private final Subject<?> subject;

  ParkingTest(Subject<?> subject) {
    this.subject = subject;
  }

  /**
   * Every other waiter has its interrupt flag set, which makes a plain park return at once. Checked
   * waiters make no such promise: they must wake to look for hangs.
   */
  @Test
  @ErasedOnly
  void fortyBlockedThreadsUseUnderTwoPercentOfACore() throws Exception {
    Lock lock = subject.make();
    lock.lock();
    List<Actor> waiters = IntStream.range(0, 40).mapToObj(i -> block(lock, i % 2 == 0)).toList();
    long start = System.nanoTime();
    long before = cpuNanos(waiters);
    Thread.sleep(1000);
    double share = (cpuNanos(waiters) - before) / (double) (System.nanoTime() - start);
    lock.unlock();
    waiters.forEach(Actor::join);
    assertTrue(share < 0.02, "they used " + 100 * share + "% of a core");
  }

  @Test
  @EnabledForJreRange(minVersion = 21)
  void aHundredThousandVirtualThreadsFinishOnTwoCarriers() throws Exception {
    List<String> options =
        List.of(
            Locking.SAME_MODE,
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Xmn256m",
            "-Djdk.virtualThreadScheduler.parallelism=2",
            "-Djdk.virtualThreadScheduler.maxPoolSize=2");
    ChildJvm child = ChildJvm.run(options, Crowd.class, subject.name()).assertSucceeded();
    assertEquals("100000", child.out().strip(), child::err);
  }

  private static Actor block(Lock lock, boolean interrupted) {
    return queue(
        () -> {
          if (interrupted) {
            Thread.currentThread().interrupt();
          }
          holding(lock, () -> assertEquals(interrupted, Thread.interrupted()));
        });
  }

  private static long cpuNanos(List<Actor> actors) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    assertTrue(threads.isThreadCpuTimeEnabled());
    return actors.stream().mapToLong(a -> threads.getThreadCpuTime(a.thread().getId())).sum();
  }

  /**
   * Each wave arrives while the lock is held, and some give up their carrier while they hold it.
   */
  static final class Crowd {
    private static final int THREADS = 100_000;

    /** Checked waiters wake to take their turns, so one wave of all would take much longer. */
    private static final int WAVE = Ghost.ENABLED ? 2_000 : THREADS;

    private static int served;

    private Crowd() {}

    public static void main(String[] args) throws Exception {
      Lock lock = Subjects.named(args[0]).make();
      for (int i = 0; i < THREADS / WAVE; i++) {
        wave(lock);
      }
      System.out.println(served);
    }

    private static void wave(Lock lock) throws Exception {
      Method start = Thread.class.getMethod("startVirtualThread", Runnable.class);
      CountDownLatch arrived = new CountDownLatch(WAVE);
      Runnable visit =
          () -> {
            arrived.countDown();
            lock.lock();
            int seen = served;
            if (seen % 100 == 0) {
              Thread.yield();
            }
            served = seen + 1;
            lock.unlock();
          };
      List<Thread> threads = new ArrayList<>();
      lock.lock();
      for (int i = 0; i < WAVE; i++) {
        threads.add((Thread) start.invoke(null, visit));
      }
      arrived.await();
      lock.unlock();
      for (Thread thread : threads) {
        thread.join();
      }
    }
  }
}
