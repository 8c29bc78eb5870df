package org.fuellock.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * A random program of locks, pools, futures and latches. It is correct by construction: jobs are
 * numbered, each waits only for lower ones, pools start them in that order, locks are taken in one
 * order, and nobody waits for a job while holding a lock. One job dawdles, so that the agent sees
 * the others waiting. A fault changes one job and nothing else.
 */
public final class Generated {
  public enum Fault {
    NONE,
    SKIPS_ITS_COUNT_DOWN,
    THROWS_BEFORE_COMPLETING,
    KEEPS_A_LOCK,
    UPGRADES_A_READ_LOCK,
    WAITS_FOR_THE_LAST_JOB,
    /** Only in a long program. */
    DROPS_A_HAND_OVER
  }

  private static final int LOCKS = 4;
  private static final long DAWDLE_MILLIS = 450;

  private final Random random;
  private final Fault fault;
  private final List<Lock> locks = new ArrayList<>();
  private final ReadWriteLock readWrite = new ReentrantReadWriteLock();
  private final List<ExecutorService> pools = new ArrayList<>();

  /** For each job so far, the ways to wait for it. */
  private final List<List<Kit.Body>> waits = new ArrayList<>();

  private final CountDownLatch lastJobDone = new CountDownLatch(1);

  public Generated(long seed, Fault fault) {
    this.random = new Random(seed);
    this.fault = fault;
    for (int i = 0; i < LOCKS; i++) {
      locks.add(new ReentrantLock(random.nextBoolean()));
    }
    pools.add(Executors.newFixedThreadPool(1 + random.nextInt(3)));
    pools.add(Executors.newSingleThreadExecutor());
    pools.add(Executors.newCachedThreadPool());
  }

  public void run() throws Exception {
    int jobs = 6 + random.nextInt(12);
    int slow = random.nextInt(jobs / 2);
    int faulty = random.nextInt(jobs - 1);
    try {
      for (int job = 0; job < jobs; job++) {
        launch(steps(job, job == slow), job == faulty ? fault : Fault.NONE, job == jobs - 1);
      }
      for (List<Kit.Body> ways : waits) {
        for (Kit.Body wait : ways) {
          wait.run();
        }
      }
      locks.forEach(lock -> holding(lock, () -> {}).run());
    } finally {
      pools.forEach(ExecutorService::shutdownNow);
    }
  }

  private List<Runnable> steps(int job, boolean slow) {
    List<Runnable> steps = new ArrayList<>();
    for (int i = random.nextInt(3); i > 0 && job > 0; i--) {
      List<Kit.Body> ways = waits.get(random.nextInt(job));
      steps.add(Kit.unchecked(ways.get(random.nextInt(ways.size()))));
    }
    Runnable work = slow ? Kit.unchecked(() -> Thread.sleep(DAWDLE_MILLIS)) : Thread::yield;
    work = holding(random.nextBoolean() ? readWrite.readLock() : readWrite.writeLock(), work);
    for (Lock lock : locks) {
      Runnable inner = work;
      work =
          switch (random.nextInt(4)) {
            case 0 -> holding(lock, inner);
            case 1 ->
                () -> {
                  synchronized (lock) {
                    inner.run();
                  }
                };
            default -> inner;
          };
    }
    steps.add(work);
    return steps;
  }

  private void launch(List<Runnable> steps, Fault planted, boolean last) {
    CountDownLatch latch = new CountDownLatch(1);
    CompletableFuture<Void> promise = new CompletableFuture<>();
    Lock someLock = locks.get(random.nextInt(LOCKS));
    Runnable body =
        () -> {
          steps.forEach(Runnable::run);
          commit(planted, someLock);
          promise.complete(null);
          if (planted != Fault.SKIPS_ITS_COUNT_DOWN) {
            latch.countDown();
          }
          if (last) {
            lastJobDone.countDown();
          }
        };
    if (last) {
      // So that waiting for this one is a fault for every other.
      List.copyOf(waits).forEach(ways -> steps.add(Kit.unchecked(ways.get(0))));
    }
    ExecutorService pool = pools.get(random.nextInt(pools.size()));
    Kit.Body end =
        switch (random.nextInt(3)) {
          case 0 -> pool.submit(body)::get;
          case 1 -> CompletableFuture.runAsync(body, pool)::join;
          default -> Kit.start("job", body::run)::join;
        };
    waits.add(List.of(latch::await, promise::get, end));
  }

  private void commit(Fault planted, Lock someLock) {
    switch (planted) {
      case THROWS_BEFORE_COMPLETING -> throw new IllegalStateException("planted");
      case KEEPS_A_LOCK -> someLock.lock();
      case UPGRADES_A_READ_LOCK ->
          holding(readWrite.readLock(), holding(readWrite.writeLock(), () -> {})).run();
      case WAITS_FOR_THE_LAST_JOB -> Kit.unchecked(lastJobDone::await).run();
      default -> {}
    }
  }

  private static Runnable holding(Lock lock, Runnable work) {
    return () -> {
      lock.lock();
      try {
        work.run();
      } finally {
        lock.unlock();
      }
    };
  }

  /** Takes a fault and a seed. With {@code long}, the jobs are followed by {@link HandOvers}. */
  public static void main(String[] args) throws Exception {
    Generated program = new Generated(Long.parseLong(args[1]), Fault.valueOf(args[0]));
    boolean isLong = List.of(args).contains("long");
    if (isLong) {
      Kit.heartbeat();
    }
    program.run();
    if (isLong) {
      HandOvers.run(program.random, program.fault == Fault.DROPS_A_HAND_OVER);
    }
  }
}
