package org.fuellock.ghost.internal.run;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fuellock.ghost.internal.report.Findings.Fate;
import org.fuellock.ghost.internal.rules.Rules;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * {@code Ghost.checked}. It is a proxy so that the view has the methods that its executor has, on
 * any JDK, and no others. Tasks are wrapped before the executor makes their futures, so a violation
 * fails the future, and the futures are the executor's own.
 */
public final class CheckedExecutor implements InvocationHandler {
  private final ExecutorService executor;

  /** The futures and the tasks of ours that {@code shutdownNow} has handed back. */
  private final Set<Object> drained =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private CheckedExecutor(ExecutorService executor) {
    this.executor = executor;
  }

  public static ExecutorService of(ExecutorService executor) {
    Class<?>[] types =
        Stream.of(ExecutorService.class, ScheduledExecutorService.class, AutoCloseable.class)
            .filter(type -> type.isInstance(executor))
            .toArray(Class<?>[]::new);
    ClassLoader loader = CheckedExecutor.class.getClassLoader();
    return (ExecutorService) Proxy.newProxyInstance(loader, types, new CheckedExecutor(executor));
  }

  @Override
  public @Nullable Object invoke(Object view, Method method, Object[] args) throws Throwable {
    return switch (method.getName()) {
      case "execute", "submit", "schedule", "scheduleAtFixedRate", "scheduleWithFixedDelay" ->
          submit(method, args);
      case "invokeAll", "invokeAny" -> {
        List<Object> tasks = new ArrayList<>();
        for (Object task : requireNonNull((Collection<?>) args[0], "tasks")) {
          tasks.add(wrap(task, method));
        }
        args[0] = tasks;
        yield forward(method, args);
      }
      case "shutdownNow" -> shutdownNow();
      case "equals" -> view == args[0];
      default -> forward(method, args);
    };
  }

  private @Nullable Object submit(Method method, Object[] args) throws Throwable {
    Object task = args[0];
    args[0] = wrap(task, method);
    ThreadState heir = task instanceof GhostTask ours ? ours.unstarted() : null;
    if (heir == null) {
      return forward(method, args);
    }
    Supplier<Fate> fate = () -> Fate.REJECTED;
    try {
      Object future = forward(method, args);
      fate = () -> fateOf(future == null ? task : future);
      return future;
    } finally {
      synchronized (Rules.MUTEX) {
        heir.submitted(fate);
      }
    }
  }

  /** A pool that casts its tasks to order them cannot be given wrappers. Those go unchecked. */
  private Object wrap(Object task, Method method) {
    Queue<?> queue = executor instanceof ThreadPoolExecutor pool ? pool.getQueue() : null;
    boolean casts =
        queue instanceof PriorityBlockingQueue<?> ranked
            ? ranked.comparator() != null || !method.getName().equals("execute")
            : queue instanceof DelayQueue;
    return casts ? task : CheckedTask.of(task, method.getParameterTypes()[0] != Runnable.class);
  }

  /** Called under the mutex, so it asks nothing of an executor that might take a lock of ours. */
  private Fate fateOf(Object queued) {
    if (queued instanceof Future<?> future && future.isCancelled()) {
      return Fate.CANCELLED;
    }
    boolean ofTheJdk =
        executor instanceof ThreadPoolExecutor
            || executor.getClass().getModule() == Object.class.getModule();
    return drained.contains(queued) || (ofTheJdk && executor.isTerminated())
        ? Fate.DROPPED
        : Fate.ALIVE;
  }

  private List<Runnable> shutdownNow() {
    List<Runnable> tasks = new ArrayList<>(executor.shutdownNow());
    tasks.replaceAll(task -> (Runnable) CheckedTask.unwrap(task));
    tasks.stream()
        .filter(task -> task instanceof GhostTask || task instanceof Future)
        .forEach(drained::add);
    return tasks;
  }

  private @Nullable Object forward(Method method, Object[] args) throws Throwable {
    try {
      return method.invoke(executor, args);
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
