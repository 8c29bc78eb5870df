package org.fuellock.programs;

import static org.fuellock.programs.Kit.startVirtual;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** A small deadlock beside a crowd of waits, of a size that only linear work gets through. */
public final class Crowds {
  private static final int SIZE = 20_000;
  private static final String UPGRADE = "Deadlock: thread \"main\" asks for the write lock *";
  private static final CountDownLatch NEVER = new CountDownLatch(1);

  private Crowds() {}

  @Hangs(UPGRADE)
  static void readLocksWithAWriterEach() throws Exception {
    for (int i = 0; i < SIZE; i++) {
      ReadWriteLock lock = new ReentrantReadWriteLock();
      read(lock, 2);
      startVirtual(lock.writeLock()::lock);
    }
    hang();
  }

  @Hangs(UPGRADE)
  static void manyWritersBehindManyReaders() throws Exception {
    ReadWriteLock lock = new ReentrantReadWriteLock();
    read(lock, SIZE);
    for (int i = 0; i < SIZE; i++) {
      startVirtual(lock.writeLock()::lock);
    }
    hang();
  }

  @Hangs(UPGRADE)
  static void monitorsWithAWaiterEach() throws Exception {
    for (int i = 0; i < SIZE; i++) {
      Object monitor = new Object();
      startVirtual(
          () -> {
            synchronized (monitor) {
              startVirtual(() -> Orders.nest(monitor, monitor));
              NEVER.await();
            }
          });
    }
    hang();
  }

  @Hangs(UPGRADE)
  static void manyWaitersForOneFuture() throws Exception {
    CompletableFuture<Void> future = new CompletableFuture<>();
    for (int i = 0; i < 2 * SIZE; i++) {
      startVirtual(future::join);
    }
    hang();
  }

  private static void read(ReadWriteLock lock, int readers) throws Exception {
    CountDownLatch held = new CountDownLatch(readers);
    for (int i = 0; i < readers; i++) {
      startVirtual(
          () -> {
            lock.readLock().lock();
            held.countDown();
            NEVER.await();
          });
    }
    held.await();
  }

  private static void hang() throws Exception {
    Kit.heartbeat();
    Kit.pause();
    Deadlocks.readToWriteUpgrade();
  }
}
