package org.fuellock.agent.internal.bytecode;

import java.lang.ref.WeakReference;
import java.util.List;

/**
 * A loop that was a busy-wait as far as its class could tell when it was loaded. Whether the calls
 * in it are harmless also depends on the classes that receive them, so a thread that runs it
 * {@linkplain Receivers looks at those} first, and again before anything is concluded from it.
 */
public final class BusyWait {
  private static final Register<BusyWait> ALL = new Register<>();
  private static final int MAX_NAMES = 3;

  public final int number;
  public final String site;

  /** After this many passes of its heads, a thread has taken a whole turn and found no change. */
  public final int passesPerTurn;

  final Reads declared;
  final WeakReference<ClassLoader> loader;

  /** Racy, since it only ever becomes true, and each thread would find that out for itself. */
  private boolean works;

  private volatile boolean doubted = true;
  private volatile Reads reads;

  private BusyWait(int number, String site, int passesPerTurn, Reads reads, ClassLoader loader) {
    this.number = number;
    this.site = site;
    this.passesPerTurn = passesPerTurn;
    this.declared = reads;
    this.reads = reads;
    this.loader = new WeakReference<>(loader);
  }

  static BusyWait register(String site, int passesPerTurn, Reads reads, ClassLoader loader) {
    return ALL.add(number -> new BusyWait(number, site, passesPerTurn, reads, loader));
  }

  public static BusyWait numbered(int number) {
    return ALL.get(number);
  }

  /** Whether it has turned out to be no wait. */
  public boolean works() {
    return works;
  }

  public boolean isDoubted() {
    return doubted;
  }

  /** Has the next thread that passes examine it again. */
  public void doubt() {
    doubted = true;
  }

  public void examine(Receivers receivers) {
    Reads found = receivers.check(this);
    if (found == null || found.polled.isEmpty()) {
      works = true;
    } else {
      reads = found;
    }
    doubted = false;
  }

  public boolean has(Trait trait) {
    return reads.traits.contains(trait);
  }

  /** Whether nothing in it obliges the JVM to show it another thread's write. */
  public boolean isRacy() {
    return !has(Trait.SYNCHRONIZES) && !has(Trait.ASKS_COLLECTION);
  }

  /** Whether it gives its core away on a turn. */
  public boolean pauses() {
    return has(Trait.SLEEPS) || has(Trait.YIELDS);
  }

  /** Returns what it polls, in words. */
  public String polled() {
    List<String> names = List.copyOf(reads.polled);
    return names.size() <= MAX_NAMES
        ? String.join(" and ", names)
        : names.get(0) + " and " + (names.size() - 1) + " more";
  }
}
