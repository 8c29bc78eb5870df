package org.fuellock.programs;

import java.io.File;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Delayed;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Loops that are never run. The name of each method says whether it has a busy-wait. */
public final class Shapes {
  interface Source {
    boolean isReady();

    default boolean isPending() {
      return !isReady();
    }
  }

  interface Clocked {
    boolean isDue();
  }

  public static final class Flag implements Source {
    volatile boolean raised;

    @Override
    public boolean isReady() {
      return raised;
    }
  }

  public static final class Deadline implements Clocked {
    @Override
    public boolean isDue() {
      return System.nanoTime() > 0;
    }
  }

  public static class Base {
    volatile boolean open;

    boolean isOpen() {
      return open;
    }
  }

  public static final class Counting extends Base {
    int calls;

    @Override
    boolean isOpen() {
      return ++calls > 9;
    }
  }

  static final class Node {
    volatile Node next;
  }

  enum State {
    NEW,
    DONE
  }

  volatile boolean ready;
  volatile int turn;
  volatile State state;
  boolean plain;
  int count;
  Thread owner;
  final AtomicBoolean locked = new AtomicBoolean();
  final AtomicInteger serving = new AtomicInteger();
  final AtomicReference<Thread> holder = new AtomicReference<>();

  private boolean isReady() {
    return ready && turn > 0;
  }

  private synchronized boolean isPlainSet() {
    return plain;
  }

  private boolean isReadyCounted() {
    count++;
    return ready;
  }

  private boolean tryTake() {
    if (locked.compareAndSet(false, true)) {
      owner = Thread.currentThread();
      return true;
    }
    return false;
  }

  private boolean tryTakeBare() {
    return locked.compareAndSet(false, true);
  }

  private static void nap() {
    try {
      Thread.sleep(5);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  void waitsEmpty() {
    while (!ready) {}
  }

  void waitsInDoWhile() {
    do {
      Thread.onSpinWait();
    } while (!ready);
  }

  void waitsThroughAGetter() {
    while (!isReady()) {
      Thread.yield();
    }
  }

  void waitsThroughASynchronizedGetter() {
    while (!isPlainSet()) {
      nap();
    }
  }

  void waitsThroughAnInterface(Source source) throws Exception {
    while (!source.isReady()) {
      TimeUnit.MILLISECONDS.sleep(1);
    }
  }

  void waitsAndSwallowsInterrupts() {
    while (state != State.DONE) {
      try {
        Thread.sleep(1);
      } catch (InterruptedException e) {
        count++;
      }
    }
  }

  void waitsWithABreak() {
    while (true) {
      synchronized (this) {
        if (plain) {
          break;
        }
      }
      LockSupport.parkNanos(1000);
    }
  }

  void waitsUnderALock(Lock lock) {
    while (true) {
      lock.lock();
      try {
        if (plain) {
          return;
        }
      } finally {
        lock.unlock();
      }
    }
  }

  synchronized void waitsInTimedWaits() throws Exception {
    while (!plain) {
      wait(10);
    }
  }

  void waitsForACompareAndSet() {
    while (!locked.compareAndSet(false, true)) {}
  }

  void waitsForATestAndSet() {
    while (locked.getAndSet(true)) {
      while (locked.get()) {
        Thread.onSpinWait();
      }
    }
  }

  void waitsForANumericTestAndSet() {
    while (serving.getAndSet(1) == 1) {}
  }

  void waitsToOwn() {
    Thread self = Thread.currentThread();
    while (!holder.compareAndSet(null, self)) {}
  }

  void waitsThroughATryMethod() {
    while (!tryTake()) {}
  }

  void waitsThroughABareTryMethod() {
    while (!tryTakeBare()) {}
  }

  void waitsForItsTicket() {
    int ticket = serving.getAndIncrement();
    while (turn != ticket) {}
  }

  void waitsWithATemporary() {
    while (true) {
      int seen = serving.get();
      if (seen > 0 && serving.compareAndSet(seen, seen - 1)) {
        return;
      }
    }
  }

  void waitsAndReadsAgain() {
    State seen = state;
    while (seen != State.DONE) {
      nap();
      seen = state;
    }
  }

  void waitsForAFuture(Future<?> future) {
    while (!future.isDone()) {}
  }

  void waitsForALock(ReentrantLock lock) {
    while (!lock.tryLock()) {}
  }

  void waitsForALatch(CountDownLatch latch) throws Exception {
    while (!latch.await(1, TimeUnit.SECONDS)) {}
  }

  Object waitsForAnItem(ConcurrentLinkedQueue<String> queue) {
    String item;
    while ((item = queue.poll()) == null) {}
    return item;
  }

  Object waitsForAnItemItHasTested(LinkedBlockingQueue<String> queue) {
    String item = null;
    while (item == null) {
      item = queue.poll();
      if (item == null) {
        nap();
      }
    }
    return item;
  }

  void waitsBetweenEvents() {
    while (true) {
      if (ready) {
        count++;
      }
      nap();
    }
  }

  void waitsBetweenJobs(ConcurrentLinkedQueue<Runnable> jobs) {
    while (ready) {
      Runnable job = jobs.poll();
      if (job != null) {
        job.run();
      }
    }
  }

  void waitsWithAFlagOfItsOwn() {
    boolean done = false;
    while (!done) {
      nap();
      done = turn >= 3;
    }
  }

  Object waitsInTimedGets(Future<?> future) throws Exception {
    while (true) {
      try {
        return future.get(20, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        nap();
      }
    }
  }

  void waitsThroughADefaultMethod(Flag flag) {
    while (flag.isPending()) {}
  }

  void worksStayingAlive() {
    while (!Thread.currentThread().isInterrupted()) {
      nap();
    }
  }

  void worksOfferingWhatATimedPollWouldTake(BlockingQueue<String> queue) {
    while (!queue.offer("item")) {
      nap();
    }
  }

  void worksInTheProgramsEquals(Object deadline) {
    while (!Objects.equals(deadline, state)) {}
  }

  void worksCountingInALocal() {
    for (int tries = 0; !ready && tries < 9; tries++) {}
  }

  void worksCountingInALong() {
    for (long tries = 0; !ready && tries < 9; tries++) {}
  }

  void worksCountingInAField() {
    while (!ready && count++ < 9) {}
  }

  void worksCountingInAGetter() {
    while (!isReadyCounted()) {}
  }

  void worksCountingInAnAtomic() {
    while (serving.incrementAndGet() < 9) {}
  }

  void worksCountingBySuccessfulSwaps() {
    while (serving.compareAndSet(turn, turn + 1)) {}
  }

  void worksIgnoringASwap() {
    while (!ready) {
      int seen = serving.get();
      serving.compareAndSet(seen, seen + 1);
    }
  }

  void worksCountingThroughACall() {
    int step = 0;
    while (!ready && step < 9) {
      step = Math.max(step + 1, turn);
    }
  }

  void worksWalkingAList(Node node) {
    while (node.next != null) {
      node = node.next;
    }
  }

  void worksByTheClock(long deadline) {
    while (!ready && System.nanoTime() < deadline) {}
  }

  void worksByTheClockOfAnImplementation(Clocked clocked) {
    while (!clocked.isDue()) {
      nap();
    }
  }

  void worksInAnOverride(Base base) {
    while (!base.isOpen()) {
      nap();
    }
  }

  void worksByTheClockOfADelayQueue(Queue<Delayed> queue) {
    while (queue.poll() == null) {
      nap();
    }
  }

  void worksOnAFile(File file) {
    while (!file.exists()) {
      nap();
    }
  }

  void worksOnAProcess(Process process) {
    while (process.isAlive()) {
      nap();
    }
  }

  void worksOnTheCollector(WeakReference<?> reference) {
    while (reference.get() != null) {
      nap();
    }
  }

  void worksOnSharedMemory(VarHandle view, java.nio.ByteBuffer mapped) {
    while ((int) view.getVolatile(mapped, 0) == 0) {}
  }

  void worksDraining(ConcurrentLinkedQueue<String> queue) {
    while (queue.poll() != null) {}
  }

  void worksPrinting() {
    while (!ready) {
      System.out.println("waiting");
    }
  }

  void worksAsAHeartbeat() {
    while (true) {
      nap();
    }
  }

  int worksWithNoLastElse(int[] left, int[] right) {
    int i = 0;
    int j = 0;
    while (left[i] != right[j]) {
      if (left[i] < right[j]) {
        i++;
      } else if (left[i] > right[j]) {
        j++;
      }
    }
    return i;
  }
}
