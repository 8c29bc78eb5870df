package org.fuellock.agent.internal.trail;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.fuellock.agent.internal.jdk.Threads;
import org.fuellock.ghost.internal.report.Sightings.Act;
import org.fuellock.ghost.internal.report.Sightings.Use;
import org.fuellock.ghost.internal.report.Text;
import org.jspecify.annotations.Nullable;

/** What has been done to one semaphore, latch, condition or monitor: a tally for each site. */
public final class History {
  private static final Notes<History> ALL = new Notes<>();
  private static final int MAX_SITES = 8;

  private static final class Tally {
    final Act act;
    final @Nullable String site;
    final AtomicLong count = new AtomicLong();

    // Racy: any thread that did it lately will do for a report.
    String threadName = "";
    long threadId;
    long nanos;

    Tally(Act act, @Nullable String site) {
      this.act = act;
      this.site = site;
    }
  }

  /** The last slots are for the sites that found no room: one for each act, so that totals hold. */
  private final AtomicReferenceArray<@Nullable Tally> tallies =
      new AtomicReferenceArray<>(MAX_SITES + Act.values().length);

  private History() {}

  static void add(Object subject, Act act, int count, @Nullable String site) {
    History history = ALL.get(subject);
    if (history == null) {
      history = ALL.putIfAbsent(subject, new History());
    }
    Tally tally = history.tally(act, site);
    Thread self = Thread.currentThread();
    tally.threadName = self.getName();
    tally.threadId = Threads.id(self);
    tally.nanos = System.nanoTime();
    tally.count.addAndGet(count);
  }

  /** Returns the uses of the object with this identity hash, latest last. */
  public static List<Use> uses(int hash) {
    return tallies(hash).stream()
        .sorted(Comparator.comparingLong(tally -> tally.nanos))
        .map(t -> new Use(t.act, t.count.get(), Text.nameOf(t.threadName, t.threadId), t.site))
        .toList();
  }

  /** Whether a waiter on the object was woken after that {@code nanoTime}. */
  public static boolean wasSignalledAfter(int hash, long nanos) {
    return tallies(hash).stream()
        .anyMatch(t -> (t.act == Act.WOKE_ONE || t.act == Act.WOKE_ALL) && t.nanos - nanos > 0);
  }

  private static List<Tally> tallies(int hash) {
    History history = ALL.byHash(hash);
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
  private Tally tally(Act act, @Nullable String site) {
    for (int i = 0; i < MAX_SITES; i++) {
      Tally tally = claim(i, act, site);
      if (tally.act == act && Objects.equals(tally.site, site)) {
        return tally;
      }
    }
    return claim(MAX_SITES + act.ordinal(), act, null);
  }

  private Tally claim(int slot, Act act, @Nullable String site) {
    if (tallies.get(slot) == null) {
      tallies.compareAndSet(slot, null, new Tally(act, site));
    }
    return Objects.requireNonNull(tallies.get(slot));
  }
}
