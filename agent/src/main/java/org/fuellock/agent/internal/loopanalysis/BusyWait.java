package org.fuellock.agent.internal.loopanalysis;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.fuellock.ghost.internal.report.ReportText;
import org.jspecify.annotations.Nullable;

/**
 * A loop that, as far as its own class shows, changes nothing while it waits. Whether its calls are
 * harmless also depends on the classes that receive them. So a thread that runs it {@linkplain
 * ReceiverAnalysis checks those} first, and again before it counts as part of a hang.
 */
public final class BusyWait {
  private static final NumberedTable<BusyWait> ALL = new NumberedTable<>();

  public final int number;
  public final String site;

  /** After this many passes of its heads, a thread has taken a whole turn and found no change. */
  public final int passesPerTurn;

  final ReadSet declared;
  final WeakReference<ClassLoader> loader;

  /** Racy, since it only ever becomes true, and each thread would find that out for itself. */
  private boolean doesWork;

  private volatile boolean needsCheck = true;
  private volatile boolean isBeingExamined;
  private volatile ReadSet reads;

  /** The call whose receiver the hook is given, if there is one. */
  private final @Nullable MethodCall keyed;

  /** The class of that receiver, in a variant. */
  private final @Nullable WeakReference<Class<?>> receiver;

  private final ClassValue<BusyWait> variants =
      new ClassValue<>() {
        @Override
        protected BusyWait computeValue(Class<?> type) {
          WeakReference<Class<?>> weak = new WeakReference<>(type);
          return ALL.add(
              next -> new BusyWait(next, site, passesPerTurn, declared, keyed, loader, weak));
        }
      };

  private BusyWait(
      int number,
      String site,
      int passesPerTurn,
      ReadSet reads,
      @Nullable MethodCall keyed,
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
      String site,
      int passesPerTurn,
      ReadSet reads,
      @Nullable MethodCall keyed,
      ClassLoader loader) {
    WeakReference<ClassLoader> weak = new WeakReference<>(loader);
    return ALL.add(number -> new BusyWait(number, site, passesPerTurn, reads, keyed, weak, null));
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
  @Nullable Class<?> receiverOf(ReadSet.Assumption assumed) {
    if (keyed == null || receiver == null) {
      return null;
    }
    // A getter in the loop may make the same call on another object.
    List<ReadSet.Assumption> alike =
        declared.assumptions.stream()
            .filter(other -> other.call().key().equals(keyed.key()))
            .toList();
    return alike.size() == 1 && alike.get(0) == assumed ? receiver.get() : null;
  }

  public static BusyWait numbered(int number) {
    return ALL.get(number);
  }

  /** Whether it has turned out to be no wait. */
  public boolean doesWork() {
    return doesWork;
  }

  public boolean needsCheck() {
    return needsCheck;
  }

  /** Has the next thread that passes examine it again. */
  public void requestCheck() {
    needsCheck = true;
  }

  /** Only a hint: two threads may examine it at once, and come to the same result. */
  public boolean isBeingExamined() {
    return isBeingExamined;
  }

  public void examine(ReceiverAnalysis receivers) {
    isBeingExamined = true;
    try {
      ReadSet found = receivers.check(this);
      if (found == null || found.polled.isEmpty()) {
        doesWork = true;
      } else {
        reads = found;
      }
      needsCheck = false;
    } finally {
      isBeingExamined = false;
    }
  }

  public boolean has(PollTrait trait) {
    return reads.traits.contains(trait);
  }

  /** Whether nothing in it obliges the JVM to show it another thread's write. */
  public boolean isRacy() {
    return !has(PollTrait.SYNCHRONIZES) && !has(PollTrait.ASKS_COLLECTION);
  }

  /** Whether it gives its core away on a turn. */
  public boolean pauses() {
    return has(PollTrait.SLEEPS) || has(PollTrait.YIELDS);
  }

  /** Returns what it polls, in words. */
  public String polled() {
    List<String> names = new ArrayList<>(reads.polled);
    if (names.size() > 1) {
      names.remove(ReadSet.ELEMENT); // Most often it only leads to one of the others.
    }
    return ReportText.listed(names);
  }
}
