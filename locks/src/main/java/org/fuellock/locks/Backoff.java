package org.fuellock.locks;

/** How a thread retries a {@link LockWord} for some microseconds before it queues. */
final class Backoff {
  private static final long FIRST_GAP_NANOS = 40;
  private static final long LONGEST_GAP_NANOS = 500;
  private static final long TOTAL_NANOS = Turn.LONGEST_NANOS + 4_000;

  /** Only a thread that keeps the word in its own cache can take it this often. */
  private static final long STREAK_NANOS_PER_TAKE = 150;

  private static final int BLIND_GRABS = 8;

  private static final int RARE_AFTER_TAKES = 64;
  private static final int MOST_YIELDS = 16;
  private static final long LONGEST_YIELDING_NANOS = 2_000_000;

  /** With a core to itself a thread's yields return at once, and so are timed and not counted. */
  private static final long SHORTEST_YIELDING_NANOS = 200_000;

  /** A yield can give away several time slices, which a short timeout cannot spare. */
  private static final long YIELD_RISK_NANOS = 50_000_000;

  private final LockWord word;
  private final Turn turn = new Turn(System.nanoTime());

  // Plain: a stale value only makes a thread wait in a less apt way.

  /** The last hold that outlasted a whole back-off. */
  private int longHold = -1;

  /** Whether many short holds came before it. */
  private boolean longHoldIsRare;

  Backoff(LockWord word) {
    this.word = word;
  }

  /** Spins and, where that helps another thread on, yields. Returns whether it took the word. */
  boolean tryAcquire(Patience patience, boolean othersQueued) {
    return patience.remainingNanos() < YIELD_RISK_NANOS
        ? trySpinning()
        : spin(othersQueued) || waitOutStall(othersQueued);
  }

  /** Only spins. Returns whether it took the word. */
  boolean trySpinning() {
    return spin(/* othersQueued= */ false);
  }

  private boolean spin(boolean othersQueued) {
    int takesAtStart = word.takes();
    if (!Spinning.USEFUL || takesAtStart == longHold) {
      return false;
    }
    if (lookAndGrab(takesAtStart, othersQueued)) {
      return true;
    }
    if (word.takes() == takesAtStart && longHold != takesAtStart) {
      longHoldIsRare = word.takesSince(longHold) >= RARE_AFTER_TAKES;
      longHold = takesAtStart;
    }
    return false;
  }

  /** Looks at the word after growing gaps, and stays out of a streak while a {@link Turn} runs. */
  private boolean lookAndGrab(int takesAtStart, boolean othersQueued) {
    long start = System.nanoTime();
    long now = start;
    boolean cameInTurn = turn.isRunning(start);
    // A look takes the word's line away, so an early one would keep the turn from being used.
    long gap = cameInTurn ? LONGEST_GAP_NANOS : FIRST_GAP_NANOS;
    int takesSeen = takesAtStart;
    boolean metStreak = false;
    while (now - start < TOTAL_NANOS) {
      long before = now;
      now = Spinning.until(now + gap);
      boolean held = word.isWordHeld();
      int takes = word.takesSince(takesSeen);
      takesSeen = word.takes();
      boolean isStreak = takes > 1 && takes * STREAK_NANOS_PER_TAKE > now - before;
      metStreak |= isStreak;
      long turnNanos = isStreak ? turn.remainingNanos(start, now) : 0;
      // One that came in a turn probably streaks too, and had better queue than force its way in.
      boolean mayForce = isStreak && !cameInTurn;
      if (turnNanos > 0) {
        gap = turnNanos;
        if (othersQueued) {
          Thread.yield(); // The queue moves only when its head has a core, and this one is spare.
        }
      } else if (mayForce ? breakIn() : (!held && word.grabWord())) {
        if (metStreak) {
          turn.begin(start, now);
        } else {
          turn.end(now);
        }
        return true;
      } else {
        gap = gap > LONGEST_GAP_NANOS ? FIRST_GAP_NANOS : Math.min(2 * gap, LONGEST_GAP_NANOS);
      }
    }
    return false;
  }

  /** A streak leaves the word free too briefly to read it first. */
  private boolean breakIn() {
    for (int grabs = 0; grabs < BLIND_GRABS; grabs++) {
      if (word.grabWord()) {
        return true;
      }
    }
    return false;
  }

  /**
   * If a word whose holds are short is stuck in one, its holder is probably waiting for a core.
   * Making way keeps every thread runnable, where queueing would leave cores idle while they are
   * woken one by one.
   */
  private boolean waitOutStall(boolean othersQueued) {
    if (word.takes() != longHold || !longHoldIsRare) {
      return false;
    }
    long start = System.nanoTime();
    for (int yields = 0; mayYieldAgain(yields, System.nanoTime() - start); yields++) {
      Thread.yield();
      if (spin(othersQueued) || word.tryTakeWord()) {
        return true;
      }
    }
    return false;
  }

  private static boolean mayYieldAgain(int yields, long spentNanos) {
    return spentNanos < (yields < MOST_YIELDS ? LONGEST_YIELDING_NANOS : SHORTEST_YIELDING_NANOS);
  }
}
