package org.fuellock.programs;

import static org.fuellock.programs.Kit.start;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Vector;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.ReentrantCohortLock;

/** Nestings in both orders, none of which hangs. */
public final class Orders {
  private Orders() {}

  private static final class Account {
    synchronized void pay(Account payee) {
      payee.receive();
    }

    synchronized void receive() {}
  }

  private static void holding(Object lock, Runnable inside) {
    if (lock instanceof Lock explicit) {
      explicit.lock();
      try {
        inside.run();
      } finally {
        explicit.unlock();
      }
    } else {
      synchronized (lock) {
        inside.run();
      }
    }
  }

  static void nest(Object outer, Object inner) {
    holding(outer, () -> holding(inner, () -> {}));
  }

  private static void invert(Object a, Object b) {
    nest(a, b);
    nest(b, a);
  }

  @Hangs(
      value =
          "Possible deadlock: thread \"main\" asks for the monitor of Orders.Account@* while it holds the monitor of Orders.Account@*",
      shows = {
        "Earlier, thread \"clerk\"",
        "Orders$Account.pay(*\n*Orders.lambda$manyAccountsMeetAtOnePlace",
        "-Dfuellock.order.ignore"
      })
  static void manyAccountsMeetAtOnePlace() throws Exception {
    for (int i = 0; i < 50; i++) {
      Account a = new Account();
      Account b = new Account();
      start("clerk", () -> a.pay(b)).join();
      b.pay(a);
    }
  }

  @Hangs(
      value =
          "Possible deadlock: * asks for the monitor of Object@* while it holds lock \"stock\", but *",
      shows =
          "The cycle: lock \"stock\" -> the monitor of Object@* -> ReentrantLock@* -> lock \"stock\"")
  static void aMonitorALockAndOneOfOurs() {
    Object monitor = new Object();
    Lock jdk = new ReentrantLock();
    Lock ours = new ReentrantCohortLock("stock");
    nest(monitor, jdk);
    nest(jdk, ours);
    nest(ours, monitor);
  }

  @Hangs("Possible deadlock: * asks for lock \"b\" while it holds lock \"a\", but *")
  static void oursLeaveTheMonitorThatExcusedThem() {
    Lock a = new ReentrantCohortLock("a");
    Lock b = new ReentrantCohortLock("b");
    holding(new Object(), () -> invert(a, b));
    nest(a, b);
  }

  @Hangs("Possible deadlock: * asks for signal \"loaded\" while it holds the monitor of Object@*")
  static void aSignalThatIsAwaitedInAMonitorThatItsOwnerNeeded() throws Exception {
    Object monitor = new Object();
    Signal loaded = Ghost.newSignal("loaded");
    CountDownLatch used = new CountDownLatch(1);
    AtomicInteger attempts = new AtomicInteger();
    Kit.Body load =
        () -> {
          holding(monitor, used::countDown);
          Kit.until(() -> attempts.get() > 2);
          loaded.set();
        };
    new Thread(Ghost.task(Kit.unchecked(load), loaded)).start();
    used.await();
    synchronized (monitor) {
      Ghost.await(loaded, nanos -> attempts.incrementAndGet() > 2);
    }
  }

  @Hangs("Possible deadlock: * asks for the write lock of * while it holds the read lock of *")
  static void eachWritesWhatTheOtherReads() {
    ReadWriteLock a = new ReentrantReadWriteLock();
    ReadWriteLock b = new ReentrantReadWriteLock();
    nest(a.readLock(), b.writeLock());
    nest(b.readLock(), a.writeLock());
  }

  @Hangs(
      value =
          "Possible deadlock: * asks for the monitor of Object@* while it holds the monitor of Collections.SynchronizedMap@*",
      shows = {"SynchronizedMap.computeIfAbsent(", "SynchronizedMap.get(*\n*Orders.lambda$"})
  static void aMapThatLocksForItsCaller() {
    Map<String, String> map = Collections.synchronizedMap(new HashMap<>());
    Object lazy = new Object();
    holding(lazy, () -> map.get("key"));
    map.computeIfAbsent(
        "key",
        key -> {
          holding(lazy, () -> {});
          return key;
        });
  }

  @Hangs(
      "Possible deadlock: * asks for the monitor of Vector@* while it holds the monitor of Vector@*")
  static void twoVectorsWithTheProgramBetween() {
    Vector<String> a = new Vector<>(List.of("a"));
    Vector<String> b = new Vector<>(List.of("b"));
    a.forEach(item -> b.contains(item));
    b.forEach(item -> a.contains(item));
  }

  @Hangs("Possible deadlock: *")
  static void aGuardIsLeftOutOnce() {
    Object a = new Object();
    Lock b = new ReentrantLock();
    holding(new Object(), () -> invert(a, b));
    nest(a, b);
  }

  /** The tests give this a small heap. */
  @Hangs("Possible deadlock: * asks for the monitor of Orders.Account@*")
  static void aMillionMonitorsComeAndGoBetween() {
    Account a = new Account();
    Account b = new Account();
    a.pay(b);
    for (int i = 0; i < 1_000_000; i++) {
      a.pay(new Account());
    }
    b.pay(a);
  }

  @Hangs("Possible deadlock: * asks for the monitor of Orders.Account@*")
  static void twoNewAccountsMeetAtACrowdedPlace() {
    Account[] accounts = Stream.generate(Account::new).limit(5000).toArray(Account[]::new);
    for (int i = 3; i < accounts.length; i++) {
      accounts[2].pay(accounts[i]);
    }
    for (int i = 0; i < 100; i++) {
      accounts[0].pay(accounts[1]);
      accounts[1].pay(accounts[0]);
    }
  }

  @Hangs("Possible deadlock: *")
  static void aReadLockIsNoGuardBetweenTwoReaders() {
    holding(new ReentrantReadWriteLock().readLock(), () -> invert(new Object(), new Object()));
  }

  static void harmless() throws Exception {
    for (Object guard : List.of(new Object(), new ReentrantLock(), new ReentrantCohortLock())) {
      holding(guard, () -> invert(new Object(), new ReentrantLock()));
      holding(guard, () -> invert(new ReentrantCohortLock(), new ReentrantCohortLock()));
    }
    aReaderAndAWriterOfOneGuard();
    triesInTheOtherOrder();
    readsMeet();
    Vector<String> a = new Vector<>(List.of("a"));
    Vector<String> b = new Vector<>(List.of("a"));
    if (!a.equals(b) || !b.equals(a)) {
      throw new AssertionError();
    }
    Object outer = new Object();
    holding(outer, () -> nest(new Object(), outer));
    releasesThatPassNoHookOrThrow();
    waitsInTheMonitorForASignal();
  }

  private static void aReaderAndAWriterOfOneGuard() {
    ReadWriteLock guard = new ReentrantReadWriteLock();
    Object a = new Object();
    Object b = new Object();
    holding(guard.readLock(), () -> nest(a, b));
    holding(guard.writeLock(), () -> nest(b, a));
  }

  private static void triesInTheOtherOrder() throws Exception {
    Lock a = new ReentrantLock();
    Lock b = new ReentrantLock();
    nest(a, b);
    b.lock();
    if (!a.tryLock()) {
      throw new AssertionError();
    }
    a.unlock();
    if (!a.tryLock(1, TimeUnit.SECONDS)) {
      throw new AssertionError();
    }
    a.unlock();
    b.unlock();
  }

  /** The second cycle has a write, but is broken where a read meets a read. */
  private static void readsMeet() {
    invert(new ReentrantReadWriteLock().readLock(), new ReentrantReadWriteLock().readLock());
    invert(new ReentrantReadWriteLock().readLock(), new ReentrantReadWriteLock().writeLock());
  }

  private static void releasesThatPassNoHookOrThrow() {
    Lock lock = new ReentrantLock();
    Object monitor = new Object();
    Object other = new Object();
    nest(other, lock);
    nest(other, monitor);
    lock.lock();
    ((Runnable) lock::unlock).run();
    try {
      holding(monitor, () -> Objects.requireNonNull(null));
    } catch (NullPointerException expected) {
      holding(other, () -> {});
    }
  }

  private static void waitsInTheMonitorForASignal() throws Exception {
    Object monitor = new Object();
    Signal done = Ghost.newSignal("done");
    AtomicInteger attempts = new AtomicInteger();
    Kit.Body finish =
        () -> {
          while (attempts.get() <= 2) {
            holding(monitor, Thread::yield);
          }
          done.set();
        };
    new Thread(Ghost.task(Kit.unchecked(finish), done)).start();
    synchronized (monitor) {
      Ghost.await(
          done,
          nanos -> {
            TimeUnit.NANOSECONDS.timedWait(monitor, nanos);
            return attempts.incrementAndGet() > 2;
          });
    }
  }
}
