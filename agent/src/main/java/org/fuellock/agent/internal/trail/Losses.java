package org.fuellock.agent.internal.trail;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Futures;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.jdk.Peek;
import org.fuellock.agent.internal.jdk.Threads;
import org.fuellock.ghost.internal.report.Sightings.Ending;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.report.Text;
import org.jspecify.annotations.Nullable;

/** The threads and tasks that will do no more. Only words are kept, never an exception itself. */
public final class Losses {
  /** A loss, with the test in which and the {@code nanoTime} at which it happened. */
  public record Entry(Loss loss, @Nullable TestRun test, long nanos) {}

  /**
   * A task that its pool will not run.
   *
   * @param keeper the id of the thread that got it back and may yet run it, or 0
   */
  public record Drop(WeakReference<Object> future, Loss loss, long keeper) {}

  /** A thread that ended while it held a lock. */
  public record Orphan(WeakReference<Object> sync, Loss loss, List<String> sites) {}

  /** By each object that the lost task had captured. */
  public static final Notes<Entry> CAPTURED = new Notes<>();

  static final Notes<Drop> DROPS = new Notes<>();
  static final Notes<Orphan> ORPHANS = new Notes<>();

  private static final int RECENT = 32;
  private static final int MAX_MESSAGE_LENGTH = 200;
  private static final int MAX_CAUSES = 8;
  private static final AtomicReferenceArray<@Nullable Entry> MISHAPS =
      new AtomicReferenceArray<>(RECENT);
  private static final AtomicLong COUNT = new AtomicLong();

  private static volatile @Nullable Entry lastEnded;

  private Losses() {}

  /** Returns the last few failures and drops, latest first. */
  public static List<Entry> recent() {
    List<Entry> entries = new ArrayList<>();
    long count = COUNT.get();
    for (long i = count - 1; i >= Math.max(0, count - RECENT); i--) {
      Entry entry = MISHAPS.get((int) (i % RECENT));
      if (entry != null) {
        entries.add(entry);
      }
    }
    return entries;
  }

  public static @Nullable Entry lastEnded() {
    return lastEnded;
  }

  public static @Nullable Drop dropOf(Object future) {
    Drop drop = DROPS.get(future);
    return drop != null && drop.future().refersTo(future) ? drop : null;
  }

  public static @Nullable Orphan orphanOf(Object sync) {
    Orphan orphan = ORPHANS.get(sync);
    return orphan != null && orphan.sync().refersTo(sync) ? orphan : null;
  }

  public static Loss quiet(Ending ending, Thread thread, @Nullable String site) {
    return new Loss(ending, nameOf(thread), site, null, List.of(), List.of());
  }

  public static String nameOf(Thread thread) {
    return Text.nameOf(thread.getName(), Threads.id(thread));
  }

  static Loss thrown(Ending ending, @Nullable String site, Throwable thrown) {
    Throwable root = thrown;
    for (int i = 0; i < MAX_CAUSES && Peek.get(root, "cause") instanceof Throwable cause; i++) {
      root = cause;
    }
    String exception = describe(thrown) + (root == thrown ? "" : ", caused by " + describe(root));
    StackTraceElement[] stack =
        (StackTraceElement[]) Peek.call(Throwable.class, root, "getOurStackTrace");
    List<StackTraceElement> frames = Code.ofProgram(stack == null ? List.of() : List.of(stack));
    return new Loss(ending, nameOf(Thread.currentThread()), site, exception, frames, List.of());
  }

  /** Records a failure or a drop, and links it to what the task refers to. */
  static void record(Loss loss, @Nullable TestRun test, @Nullable Object body) {
    Entry entry = new Entry(loss, test, System.nanoTime());
    MISHAPS.set((int) (COUNT.getAndIncrement() % RECENT), entry);
    if (body != null) {
      for (Object captured : Futures.captures(body)) {
        CAPTURED.put(Locks.syncOf(captured), entry);
      }
    }
  }

  static void recordEnd(Loss loss, @Nullable TestRun test) {
    lastEnded = new Entry(loss, test, System.nanoTime());
  }

  /** Reads the message from its field: {@code getMessage} may be the program's code. */
  private static String describe(Throwable thrown) {
    String message = (String) Peek.get(thrown, "detailMessage");
    String type = thrown.getClass().getName();
    if (message == null) {
      return type;
    }
    int end =
        Math.min(
            message.indexOf('\n') < 0 ? message.length() : message.indexOf('\n'),
            MAX_MESSAGE_LENGTH);
    return type + ": " + message.substring(0, end).strip();
  }
}
