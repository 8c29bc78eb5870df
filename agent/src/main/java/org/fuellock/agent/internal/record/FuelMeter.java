package org.fuellock.agent.internal.record;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The fuel that one thread has left. The thread, and each task and test that it runs, has a budget
 * of its own, and the innermost pays. Only that thread writes this.
 */
public final class FuelMeter {
  /** What is known of one budget, besides how much is left. */
  public static final class FuelAccount {
    private final @Nullable FuelAccount outer;
    private final long outerLeft;
    private final @Nullable Object test;

    /** By loop, for those that have turned on the second half of the budget. */
    private @Nullable LoopPace[] paces = new LoopPace[0];

    private @Nullable Error violation;

    /** The loops that it ran out in. */
    private Set<Integer> exhaustedLoops = Set.of();

    private FuelAccount(@Nullable FuelAccount outer, long outerLeft, @Nullable Object test) {
      this.outer = outer;
      this.outerLeft = outerLeft;
      this.test = test;
    }

    public boolean isOfTest() {
      return test != null;
    }

    public @Nullable LoopPace paceOf(int loop) {
      return loop < paces.length ? paces[loop] : null;
    }

    /** Returns null unless it has run out. */
    public @Nullable Error violation() {
      return violation;
    }

    public boolean ranOutIn(int loop) {
      return exhaustedLoops.contains(loop);
    }
  }

  /** How one loop has turned on the second half of a budget. */
  public static final class LoopPace {
    private long turns;
    private long longestTurn;
    private long leftAtLastTurn = budget / 2;

    public long turns() {
      return turns;
    }

    /** Whether, with nothing left, its present turn has lasted far longer than any before. */
    public boolean isStuckInOneTurn() {
      return leftAtLastTurn > 2 * longestTurn;
    }
  }

  /** Zero if no fuel is counted. Set once, before there is any thread to meter. */
  private static long budget;

  private static volatile @Nullable FuelUsage usage;

  private long left = budget;

  /** While more than this is left, burning is all there is to do. */
  private long mark = budget / 2;

  private @Nullable FuelAccount account = budget == 0 ? null : new FuelAccount(null, 0, null);

  /** Starts the counting. The usage, if there is one, is told what each budget came to. */
  public static void begin(long units, @Nullable FuelUsage listener) {
    budget = units;
    usage = listener;
  }

  /** Burns units, and returns whether that needs a closer look. */
  public boolean burn(long units) {
    left -= units;
    return left < mark;
  }

  /** Burns or, if the number is negative, refunds. Returns whether the budget is overdrawn. */
  public boolean charge(long units) {
    left -= units;
    return left < 0;
  }

  /** Notes a turn that has just been paid for. */
  public void noteTurn(int loop) {
    FuelAccount present = account();
    if (left < budget / 2) {
      if (loop >= present.paces.length) {
        present.paces = Arrays.copyOf(present.paces, loop + 1);
      }
      LoopPace pace = present.paces[loop];
      if (pace == null) {
        pace = new LoopPace();
        present.paces[loop] = pace;
      }
      pace.turns++;
      pace.longestTurn = Math.max(pace.longestTurn, pace.leftAtLastTurn - left);
      pace.leftAtLastTurn = left;
    }
  }

  /** Has every burn looked at, or else only those that may lead to a report. */
  public void watch(boolean closely) {
    mark = closely || account().violation != null ? Long.MAX_VALUE : budget / 2;
  }

  public FuelAccount account() {
    return requireNonNull(account);
  }

  /** Gives the code that cleans up a budget of its own, but none to these loops. */
  public void runOut(Error violation, Set<Integer> loops) {
    account().violation = violation;
    account().exhaustedLoops = loops;
    left = budget;
    watch(true);
  }

  /** Lets the present thread, task or test go on for ever. */
  public void release() {
    left = Long.MAX_VALUE;
  }

  /** Begins a budget for a task, or for the test with this descriptor. */
  public void push(@Nullable Object test) {
    if (account != null) {
      account = new FuelAccount(account, left, test);
      left = budget;
      watch(false);
    }
  }

  public void pop() {
    FuelAccount ended = account;
    if (ended != null && ended.outer != null) {
      close();
      account = ended.outer;
      left = ended.outerLeft;
      watch(false);
    }
  }

  /** Tells the usage of the present budget. Another thread may do so at the JVM's exit. */
  public void close() {
    FuelUsage listener = usage;
    FuelAccount present = account;
    if (listener != null && present != null) {
      listener.add(budget - left, present.test);
    }
  }
}
