package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Where a thread's CPU comes from procfs, no lock reads it for a virtual thread. */
@EnabledForJreRange(minVersion = 21)
@EnabledOnOs(OS.LINUX)
@ErasedOnly
class VirtualThreadCohortTest {
  @Test
  void waitingReadsNoFile() throws Exception {
    ChildJvm.run(List.of("-Dfuellock.topology=0;1"), Child.class).assertSucceeded();
  }

  static final class Child {
    private static final int THREADS = 2_000;

    private Child() {}

    public static void main(String[] args) throws Exception {
      assertEquals(2, Topology.system().cohorts());
      assertTrue(readsBy(() -> Topology.system().currentCohort(), () -> {}) >= THREADS);
      for (Lock lock : List.of(new ReentrantCohortLock(), new CohortLock())) {
        lock.lock();
        long reads = readsBy(() -> Locking.holding(lock, () -> {}), lock::unlock);
        assertTrue(reads < THREADS / 2, lock + " made " + reads + " read calls");
      }
    }

    /** Counts the process's read calls while virtual threads act, and wait for {@code then}. */
    private static long readsBy(Action action, Action then) throws Exception {
      Method start = Thread.class.getMethod("startVirtualThread", Runnable.class);
      long before = readCalls();
      List<Thread> threads = new ArrayList<>();
      for (int i = 0; i < THREADS; i++) {
        threads.add((Thread) start.invoke(null, Action.unchecked(action)));
      }
      threads.forEach(thread -> Actor.until(() -> thread.getState() != Thread.State.RUNNABLE));
      then.run();
      for (Thread thread : threads) {
        thread.join();
      }
      return readCalls() - before;
    }

    private static long readCalls() throws IOException {
      return Files.readAllLines(Path.of("/proc/self/io")).stream()
          .filter(line -> line.startsWith("syscr:"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    }
  }
}
