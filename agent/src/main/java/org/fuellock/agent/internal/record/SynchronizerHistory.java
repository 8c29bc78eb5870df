package org.fuellock.agent.internal.record;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.ghost.internal.report.ReportText;
import org.jspecify.annotations.Nullable;

/** Counts, for each call site, what was done to one semaphore, latch, condition or monitor. */
public final class SynchronizerHistory {
  private static final IdentityCache<SynchronizerHistory> ALL = new IdentityCache<>();
  private static final int MAX_SITES = 8;

  public enum Operation {
    TOOK,
    RELEASED,
    COUNTED_DOWN,
    WOKE_ONE,
    WOKE_ALL;

    public boolean isWakeUp() {
      return this == WOKE_ONE || this == WOKE_ALL;
    }
  }

  /** An operation that was done {@code count} times at one site, last by {@code thread}. */
  public record OperationCount(
      Operation operation, long count, String thread, @Nullable String site) {
    public static long total(List<OperationCount> history, Operation operation) {
      return history.stream()
          .filter(use -> use.operation() == operation)
          .mapToLong(OperationCount::count)
          .sum();
    }
  }

  private static final class Tally {
    final Operation operation;
    final @Nullable String site;
    final AtomicLong count = new AtomicLong();

    // Racy: any thread that did it lately will do for a report.
    String threadName = "";
    long threadId;
    long nanos;

    Tally(Operation operation, @Nullable String site) {
      this.operation = operation;
      this.site = site;
    }
  }

  /** The last slots are for the sites that found no room: one for each act, so that totals hold. */
  private final AtomicReferenceArray<@Nullable Tally> tallies =
      new AtomicReferenceArray<>(MAX_SITES + Operation.values().length);

  private SynchronizerHistory() {}

  public static void add(Object subject, Operation operation, int count, @Nullable String site) {
    SynchronizerHistory history = ALL.get(subject);
    if (history == null) {
      history = ALL.putIfAbsent(subject, new SynchronizerHistory());
    }
    Tally tally = history.tally(operation, site);
    Thread self = Thread.currentThread();
    tally.threadName = self.getName();
    tally.threadId = JdkThreads.id(self);
    tally.nanos = System.nanoTime();
    tally.count.addAndGet(count);
  }

  /** Returns the uses of the object with this identity hash, latest last. */
  public static List<OperationCount> uses(int hash) {
    return tallies(hash).stream()
        .sorted(Comparator.comparingLong(tally -> tally.nanos))
        .map(
            t ->
                new OperationCount(
                    t.operation,
                    t.count.get(),
                    ReportText.nameOf(t.threadName, t.threadId),
                    t.site))
        .toList();
  }

  /** Whether a waiter on the object was woken after that {@code nanoTime}. */
  public static boolean wasSignalledAfter(int hash, long nanos) {
    return tallies(hash).stream().anyMatch(t -> t.operation.isWakeUp() && t.nanos - nanos > 0);
  }

  private static List<Tally> tallies(int hash) {
    SynchronizerHistory history = ALL.byHash(hash);
    List<Tally> found = new ArrayList<>();
    for (int i = 0; history != null && i < history.tallies.length(); i++) {
      Tally tally = history.tallies.get(i);
      if (tally != null) {
        found.add(tally);
      }
    }
    return found;
  }

  @SuppressWarnings("EnumOrdinal")
  private Tally tally(Operation operation, @Nullable String site) {
    for (int i = 0; i < MAX_SITES; i++) {
      Tally tally = claim(i, operation, site);
      if (tally.operation == operation && Objects.equals(tally.site, site)) {
        return tally;
      }
    }
    return claim(MAX_SITES + operation.ordinal(), operation, null);
  }

  private Tally claim(int slot, Operation operation, @Nullable String site) {
    if (tallies.get(slot) == null) {
      tallies.compareAndSet(slot, null, new Tally(operation, site));
    }
    return Objects.requireNonNull(tallies.get(slot));
  }
}
