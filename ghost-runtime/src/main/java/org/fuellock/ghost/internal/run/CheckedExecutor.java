package org.fuellock.ghost.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.fuellock.ghost.internal.rules.Lifecycle;
import org.fuellock.ghost.internal.state.ThreadState;

/**
 * {@code Ghost.checked}. Tasks are wrapped before the executor makes their futures, so a violation
 * fails the future. They belong to no {@link Run}: erased, the wrapper is not there to report them.
 */
public final class CheckedExecutor implements ExecutorService {
  private final ExecutorService executor;

  public CheckedExecutor(ExecutorService executor) {
    this.executor = executor;
  }

  private static Runnable checked(Runnable body) {
    requireNonNull(body, "task");
    Supplier<ThreadState> executions = Lifecycle.task(List.of());
    return () -> Run.none().execute(executions.get(), body, /* rethrow= */ true);
  }

  @SuppressWarnings("NullAway") // The result is null only if the caller's T is nullable.
  private static <T> Callable<T> checked(Callable<T> body) {
    requireNonNull(body, "task");
    AtomicReference<T> result = new AtomicReference<>();
    Runnable task =
        checked(
            () -> {
              try {
                result.set(body.call());
              } catch (Exception e) {
                throw Run.rethrow(e);
              }
            });
    return () -> {
      task.run();
      return result.get();
    };
  }

  private static <T> List<Callable<T>> checked(Collection<? extends Callable<T>> bodies) {
    return bodies.stream().<Callable<T>>map(body -> checked(body)).toList();
  }

  @Override
  public void execute(Runnable task) {
    executor.execute(checked(task));
  }

  @Override
  public Future<?> submit(Runnable task) {
    return executor.submit(checked(task));
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return executor.submit(checked(task), result);
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return executor.submit(checked(task));
  }

  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    return executor.invokeAll(checked(tasks));
  }

  @Override
  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    return executor.invokeAll(checked(tasks), timeout, unit);
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    return executor.invokeAny(checked(tasks));
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return executor.invokeAny(checked(tasks), timeout, unit);
  }

  @Override
  public void shutdown() {
    executor.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    return executor.shutdownNow();
  }

  /** Overrides the default of Java 19, which would wait for ever for the common pool to end. */
  @SuppressWarnings("MissingOverride")
  public void close() {
    try {
      ((AutoCloseable) executor).close();
    } catch (Exception e) {
      throw Run.rethrow(e);
    }
  }

  @Override
  public boolean isShutdown() {
    return executor.isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return executor.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return executor.awaitTermination(timeout, unit);
  }
}
