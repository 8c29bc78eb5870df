package org.fuellock.ghost.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.fuellock.ghost.internal.rules.Executions;
import org.jspecify.annotations.Nullable;

/**
 * What a checked executor is given in place of a task. It belongs to no {@link Run}: erased, the
 * wrapper is not there to report to one.
 */
class CheckedTask implements Runnable, Callable<@Nullable Object> {
  final Object original;
  private final boolean isCallable;
  private final Executions executions = new Executions(List.of());

  private CheckedTask(Object original, boolean isCallable) {
    this.original = original;
    this.isCallable = isCallable;
  }

  static CheckedTask of(Object original, boolean isCallable) {
    return requireNonNull(original, "task") instanceof Comparable
        ? new Ranked(original, isCallable)
        : new CheckedTask(original, isCallable);
  }

  static Object unwrap(Object task) {
    return task instanceof CheckedTask wrapper ? wrapper.original : task;
  }

  @Override
  public void run() {
    call();
  }

  @Override
  @SuppressWarnings("NullAway") // The reference may hold null.
  public @Nullable Object call() {
    AtomicReference<Object> result = new AtomicReference<>();
    Runnable body = isCallable ? () -> result.set(callOriginal()) : (Runnable) original;
    Run none = Run.none();
    none.enter(null);
    none.execute(executions.next(), body, /* rethrow= */ true);
    return result.get();
  }

  private @Nullable Object callOriginal() {
    try {
      return ((Callable<?>) original).call();
    } catch (Exception e) {
      throw Run.rethrow(e);
    }
  }

  @Override
  public String toString() {
    return original.toString();
  }

  /** Keeps its task's place in a priority queue. */
  @SuppressWarnings({"unchecked", "ComparableType"}) // As in the queue itself.
  private static final class Ranked extends CheckedTask implements Comparable<Object> {
    Ranked(Object original, boolean isCallable) {
      super(original, isCallable);
    }

    @Override
    public int compareTo(Object other) {
      return ((Comparable<Object>) original).compareTo(unwrap(other));
    }
  }
}
