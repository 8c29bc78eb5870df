package org.fuellock.examples.detectors;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.fuellock.examples.plain.ClassCycle;
import org.fuellock.examples.plain.DeadHolder;
import org.fuellock.examples.plain.EndlessRetry;
import org.fuellock.examples.plain.ForsakenFlag;
import org.fuellock.examples.plain.ForsakenLatch;
import org.fuellock.examples.plain.FullPipe;
import org.fuellock.examples.plain.JoinHoldingLock;
import org.fuellock.examples.plain.LockCycle;
import org.fuellock.examples.plain.Locks;
import org.fuellock.examples.plain.LostWakeUp;
import org.fuellock.examples.plain.MonitorCycle;
import org.fuellock.examples.plain.OppositeOrders;
import org.fuellock.examples.plain.PoolStarvation;
import org.fuellock.examples.plain.ReadToWrite;

/** A kind of hang, and the plain program that has it. */
public enum Hang {
  MONITOR_CYCLE("a cycle of monitors", MonitorCycle.class, locks -> MonitorCycle.main()),
  LOCK_CYCLE("a cycle of ReentrantLocks", LockCycle.class, LockCycle::run),
  OPPOSITE_ORDERS(
      "opposite lock orders that did not hang this time",
      OppositeOrders.class,
      OppositeOrders::run),
  DEAD_HOLDER("a lock whose holder died", DeadHolder.class, DeadHolder::run),
  READ_TO_WRITE("a read-to-write upgrade", ReadToWrite.class, ReadToWrite::run),
  JOIN_HOLDING_LOCK("a join under a lock", JoinHoldingLock.class, JoinHoldingLock::run),
  CLASS_CYCLE("a cycle of class initialisers", ClassCycle.class, locks -> ClassCycle.main()),
  POOL_STARVATION("pool starvation", PoolStarvation.class, locks -> PoolStarvation.main()),
  FORSAKEN_LATCH("a latch whose worker died", ForsakenLatch.class, locks -> ForsakenLatch.main()),
  LOST_WAKE_UP("a lost wake-up", LostWakeUp.class, LostWakeUp::run),
  FORSAKEN_FLAG(
      "a spin on a flag whose setter died", ForsakenFlag.class, locks -> ForsakenFlag.main()),
  ENDLESS_RETRY(
      "an endless retry loop",
      EndlessRetry.class,
      locks -> EndlessRetry.main(),
      "-Dfuellock.fuel=1000000"),
  FULL_PIPE(
      "a child process whose pipe is never drained",
      FullPipe.class,
      locks -> FullPipe.main(),
      "-Dfuellock.stall=1s");

  interface Program {
    void run(Locks locks) throws Exception;
  }

  private final String summary;
  private final Class<?> main;

  @SuppressWarnings("ImmutableEnumChecker") // These lambdas capture nothing.
  private final Program program;

  @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
  private final List<String> agentOptions;

  Hang(String summary, Class<?> main, Program program, String... agentOptions) {
    this.summary = summary;
    this.main = main;
    this.program = program;
    this.agentOptions = List.of(agentOptions);
  }

  /** The kind that is run by this {@link #exampleName}, if any. */
  public static Optional<Hang> named(String exampleName) {
    return Stream.of(values()).filter(hang -> hang.exampleName().equals(exampleName)).findAny();
  }

  /** The NAME of {@code -Dexample=NAME}. */
  public String exampleName() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String summary() {
    return summary;
  }

  Class<?> main() {
    return main;
  }

  void run(Locks locks) throws Exception {
    program.run(locks);
  }

  /** What the agent needs for this kind, beyond its defaults. */
  List<String> agentOptions() {
    return agentOptions;
  }

  /** Whether the program ends if it is left alone. */
  boolean ends() {
    return this == OPPOSITE_ORDERS;
  }
}
