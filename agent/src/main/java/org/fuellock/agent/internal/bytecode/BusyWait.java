package org.fuellock.agent.internal.bytecode;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.fuellock.ghost.internal.report.Text;
import org.jspecify.annotations.Nullable;

/**
 * A loop that was a busy-wait as far as its class could tell when it was loaded. Whether the calls
 * in it are harmless also depends on the classes that receive them, so a thread that runs it
 * {@linkplain Receivers looks at those} first, and again before anything is concluded from it.
 */
public final class BusyWait {
  private static final Register<BusyWait> ALL = new Register<>();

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

  /** The call whose receiver the hook is given, if there is one. */
  private final @Nullable Call keyed;

  /** The class of that receiver, in a variant. */
  private final @Nullable WeakReference<Class<?>> receiver;

  private final ClassValue<BusyWait> variants =
      new ClassValue<>() {
        @Override
        protected BusyWait computeValue(Class<?> type) {
          return ALL.add(
              next ->
                  new BusyWait(
                      next,
                      site,
                      passesPerTurn,
                      declared,
                      keyed,
                      loader,
                      new WeakReference<>(type)));
        }
      };

  private BusyWait(
      int number,
      String site,
      int passesPerTurn,
      Reads reads,
      @Nullable Call keyed,
      WeakReference<ClassLoader> loader,
      @Nullable WeakReference<Class<?>> receiver) {
    this.number = number;
    this.site = site;
    this.passesPerTurn = passesPerTurn;
    this.declared = reads;
    this.reads = reads;
    this.keyed = keyed;
    this.loader = loader;
    this.receiver = receiver;
  }

  static BusyWait register(
      String site, int passesPerTurn, Reads reads, @Nullable Call keyed, ClassLoader loader) {
    return ALL.add(
        number ->
            new BusyWait(
                number, site, passesPerTurn, reads, keyed, new WeakReference<>(loader), null));
  }

  /** Returns the same loop for one class of receiver: a helper may be given many conditions. */
  public BusyWait variant(Class<?> type) {
    return variants.get(type);
  }

  /** Whether the other is this loop, or a variant of it. */
  public boolean covers(@Nullable BusyWait other) {
    return other != null && other.declared == declared;
  }

  /** Returns null unless just one class can receive that call. */
  @SuppressWarnings("ReferenceEquality")
  @Nullable Class<?> receiverOf(Reads.Assumption assumed) {
    if (keyed == null || receiver == null) {
      return null;
    }
    // A getter in the loop may make the same call on another object.
    List<Reads.Assumption> alike =
        declared.assumptions.stream()
            .filter(other -> other.call().key().equals(keyed.key()))
            .toList();
    return alike.size() == 1 && alike.get(0) == assumed ? receiver.get() : null;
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
    List<String> names = new ArrayList<>(reads.polled);
    if (names.size() > 1) {
      names.remove(Reads.ELEMENT); // Most often it only leads to one of the others.
    }
    return Text.listed(names);
  }
}
