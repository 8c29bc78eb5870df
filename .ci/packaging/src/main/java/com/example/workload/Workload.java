package com.example.workload;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.locks.CohortLock;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.locks.SpinLock;
import org.fuellock.locks.TicketLock;
import org.fuellock.locks.Topology;

/** Reaches what the library finds by name. Its argument is the folder of the serialized samples. */
public final class Workload {
  private static final int THREADS = 3;
  private static final int ROUNDS = 200;

  private Workload() {}

  public static void main(String[] args) throws Exception {
    Topology two = Topology.of(2, () -> (int) (Thread.currentThread().getId() % 2));
    for (Lock lock :
        List.of(
            new SpinLock(),
            new TicketLock(),
            new CohortLock(two, 4),
            new ReentrantCohortLock(two),
            new ReentrantCohortLock(true))) {
      contend(lock);
    }
    Lock lock = new ReentrantCohortLock();
    signal(lock, lock.newCondition());
    openSamples(Path.of(args[0]));

    ExecutorService pool = Ghost.checked(Executors.newSingleThreadExecutor());
    try {
      require(pool.submit(() -> 7).get() == 7, "a checked executor lost a result");
    } finally {
      pool.shutdown();
    }
    System.out.println(Ghost.ENABLED ? "checked: " + invertOrder() : "erased");
  }

  /** Every thread has parked behind the first hold before any may count. */
  private static void contend(Lock lock) throws Exception {
    int[] count = {0};
    List<FutureTask<?>> tasks = new ArrayList<>();
    lock.lock();
    for (int i = 0; i < THREADS; i++) {
      FutureTask<?> task =
          new FutureTask<>(
              () -> {
                for (int round = 0; round < ROUNDS; round++) {
                  lock.lock();
                  count[0]++;
                  lock.unlock();
                }
                return null;
              });
      tasks.add(task);
      Thread thread = start(task);
      while (thread.getState() == Thread.State.RUNNABLE) {
        Thread.sleep(1);
      }
    }
    lock.unlock();
    for (FutureTask<?> task : tasks) {
      task.get();
    }
    require(count[0] == THREADS * ROUNDS, lock + " lost an update");
  }

  private static void signal(Lock lock, Condition condition) throws InterruptedException {
    boolean[] done = {false};
    lock.lock();
    start(
        () -> {
          lock.lock();
          done[0] = true;
          condition.signal();
          lock.unlock();
        });
    while (!done[0]) {
      condition.await();
    }
    lock.unlock();
  }

  private static void openSamples(Path samples) throws Exception {
    Object[] parts =
        (Object[]) read(Files.readAllBytes(samples.resolve("lock-and-conditions.ser")));
    require(((ReentrantCohortLock) parts[1]).isFair(), "a stored lock lost its fairness");
    require(parts[1].toString().contains("\"queue\""), "a stored lock lost its name");
    signal((Lock) parts[1], (Condition) parts[0]);

    byte[] plain = Files.readAllBytes(samples.resolve("unfair-plain.ser"));
    require(Arrays.equals(plain, write(new ReentrantCohortLock())), "the written form has changed");
  }

  private static String invertOrder() throws Exception {
    Lock first = new ReentrantCohortLock();
    Lock second = new ReentrantCohortLock();
    nest(first, second);
    try {
      nest(second, first);
      return "unnoticed";
    } catch (ProgressViolation violation) {
      // The stack starts at the library's entry.
      StackTraceElement[] stack = violation.getStackTrace();
      require(
          stack[0].getClassName().equals(ReentrantCohortLock.class.getName())
              && stack[1].getClassName().equals(Workload.class.getName()),
          "the library's frames were not told from ours: " + Arrays.toString(stack));
      return ((ProgressViolation) read(write(violation))).kind().name();
    }
  }

  private static void nest(Lock outer, Lock inner) {
    outer.lock();
    try {
      inner.lock();
      inner.unlock();
    } finally {
      outer.unlock();
    }
  }

  private static Thread start(Runnable body) {
    Thread thread = new Thread(body);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private static byte[] write(Object object) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    }
    return bytes.toByteArray();
  }

  private static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return in.readObject();
    }
  }

  private static void require(boolean fact, String otherwise) {
    if (!fact) {
      throw new IllegalStateException(otherwise);
    }
  }
}
