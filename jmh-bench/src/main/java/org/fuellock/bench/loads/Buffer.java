package org.fuellock.bench.loads;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A bounded queue on two conditions. Closing it ends all waits. */
@State(Scope.Benchmark)
public class Buffer {
  @Param("DROP_IN")
  public Contender lock;

  @Param("64")
  public int capacity;

  private final Queue<Work> items = new ArrayDeque<>();
  private Lock mutex;
  private Condition notFull;
  private Condition notEmpty;
  private boolean closed;

  @Setup(Level.Iteration)
  public void open() {
    mutex = lock.newLock();
    notFull = mutex.newCondition();
    notEmpty = mutex.newCondition();
    items.clear();
    closed = false;
  }

  void put(Work item) throws InterruptedException {
    mutex.lock();
    try {
      while (items.size() >= capacity && !closed) {
        notFull.await();
      }
      items.add(item);
      notEmpty.signal();
    } finally {
      mutex.unlock();
    }
  }

  /** Returns null only if the buffer is closed. */
  @Nullable Work take() throws InterruptedException {
    mutex.lock();
    try {
      while (items.isEmpty() && !closed) {
        notEmpty.await();
      }
      notFull.signal();
      return items.poll();
    } finally {
      mutex.unlock();
    }
  }

  void close() {
    mutex.lock();
    try {
      closed = true;
      notFull.signalAll();
      notEmpty.signalAll();
    } finally {
      mutex.unlock();
    }
  }
}
