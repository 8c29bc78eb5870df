package org.fuellock.bench.loads;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/** Threads move money between random accounts, holding the locks of both. */
@State(Scope.Thread)
@Threads(8)
public class Transfers {
  private static final int ACCOUNTS = 8;
  private static final int STEPS_OUTSIDE = 150;

  private static final class Account {
    final Lock lock;
    long balance;

    Account(Lock lock) {
      this.lock = lock;
    }
  }

  /** The accounts, which are locked in the order of their numbers. */
  @State(Scope.Benchmark)
  public static class Bank {
    @Param("DROP_IN")
    public Contender lock;

    private final Account[] accounts = new Account[ACCOUNTS];

    @Setup
    public void open() {
      Arrays.setAll(accounts, i -> new Account(lock.newLock()));
    }

    @TearDown
    public void audit() {
      long total = Arrays.stream(accounts).mapToLong(account -> account.balance).sum();
      if (total != 0) {
        throw new IllegalStateException("the balances add up to " + total + ", not 0");
      }
    }

    void transfer(int from, int to) {
      Lock outer = accounts[Math.min(from, to)].lock;
      Lock inner = accounts[Math.max(from, to)].lock;
      outer.lock();
      try {
        inner.lock();
        try {
          accounts[from].balance--;
          accounts[to].balance++;
        } finally {
          inner.unlock();
        }
      } finally {
        outer.unlock();
      }
    }
  }

  private final Work own = new Work();

  @Benchmark
  public void transfer(Bank bank, Tally tally) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    int from = random.nextInt(ACCOUNTS);
    bank.transfer(from, (from + random.nextInt(1, ACCOUNTS)) % ACCOUNTS);
    tally.count();
    own.advance(STEPS_OUTSIDE);
  }
}
