package org.fuellock.agent.internal.jdk;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountedCompleter;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Reads the private fields of {@code FutureTask}, {@code ForkJoinTask} and {@code
 * CompletableFuture}, to link a future to the task that is to complete it. The overview comment in
 * the source of {@code CompletableFuture} describes its stack of {@code Completion}s.
 */
public final class JdkFutures {
  private static final String STAGE = "java.util.concurrent.CompletableFuture$";
  private static final int MAX_CAPTURES = 32;

  private JdkFutures() {}

  /** Returns the future that a task completes. A task that has none stands for itself. */
  public static Object futureOf(Object task) {
    String type = task.getClass().getName();
    Object inner = null;
    if (type.equals("java.util.concurrent.ExecutorCompletionService$QueueingFuture")) {
      inner = JdkReflection.get(task, "task");
    } else if (type.startsWith(STAGE) && (type.contains("$Async") || isStage(type))) {
      inner = JdkReflection.get(task, "dep");
    } else if (type.equals("java.util.concurrent.ForkJoinTask$RunnableExecuteAction")) {
      inner = JdkReflection.get(task, "runnable");
    }
    return inner == null ? task : futureOf(inner);
  }

  /** Whether it is a future that is not done, and that only its task is meant to complete. */
  public static boolean dependsOnTask(Object future) {
    if (future instanceof FutureTask) {
      return JdkReflection.number(future, "state") == 0;
    }
    if (future instanceof ForkJoinTask) {
      return !(future instanceof CountedCompleter) && JdkReflection.number(future, "status") >= 0;
    }
    return future instanceof CompletableFuture
        && JdkReflection.get(future, "result") == null
        && !hasTimeout(future);
  }

  /**
   * Returns the unfinished tasks of a parallel stream that cannot complete before this one does.
   * Any code may complete another {@code CountedCompleter}, but a stream's are known only to it.
   */
  public static List<Object> streamTasksAbove(Object task) {
    List<Object> above = new ArrayList<>();
    for (Object at = task;
        at instanceof CountedCompleter && at.getClass().getName().startsWith("java.util.stream.");
        at = JdkReflection.get(at, "completer")) {
      if (JdkReflection.number(at, "status") >= 0) {
        above.add(at);
      }
    }
    return above;
  }

  public static @Nullable Thread runner(Object future) {
    return future instanceof FutureTask ? (Thread) JdkReflection.get(future, "runner") : null;
  }

  /** Returns the stages that cannot complete before this future does. */
  public static List<Object> dependents(Object future) {
    List<Object> stages = new ArrayList<>();
    for (Object completion : completions(future)) {
      Object stage =
          isStage(completion.getClass().getName()) ? JdkReflection.get(completion, "dep") : null;
      if (stage != null) {
        stages.add(stage);
      }
    }
    return stages;
  }

  /** Returns what a task can be seen to refer to: what its lambdas and inner classes captured. */
  public static List<Object> captures(Object task) {
    List<Object> found = new ArrayList<>(List.of(task));
    for (int i = 0; i < found.size() && found.size() < MAX_CAPTURES; i++) {
      Object holder = found.get(i);
      Class<?> type = holder instanceof FutureTask ? FutureTask.class : holder.getClass();
      if (type.isHidden() || (isAnonymous(type) && !hidesCaptures(holder)) || isWrapper(type)) {
        for (Field field : fieldsOf(type)) {
          boolean readable =
              !field.getType().isPrimitive()
                  && !Modifier.isStatic(field.getModifiers())
                  && field.trySetAccessible();
          Object value = readable ? JdkReflection.get(field, holder) : null;
          if (value != null) {
            found.add(value);
          }
        }
      }
    }
    return found;
  }

  /**
   * Whether {@link #captures} cannot look into it. Reflection loads the types of a class's fields,
   * and a loader of the program's own may be hung. A lambda's are loaded already.
   */
  public static boolean hidesCaptures(Object task) {
    Class<?> type = task.getClass();
    return !type.isHidden() && isAnonymous(type) && !CodeOwner.isJdkLoader(type.getClassLoader());
  }

  private static Field[] fieldsOf(Class<?> type) {
    try {
      return type.getDeclaredFields();
    } catch (LinkageError typeOfAFieldIsMissing) {
      return new Field[0];
    }
  }

  /** Goes by the name, since asking the class would load the one around it. */
  private static boolean isAnonymous(Class<?> type) {
    String name = type.getName();
    int dollar = name.lastIndexOf('$');
    return dollar > 0 && dollar + 1 < name.length() && Character.isDigit(name.charAt(dollar + 1));
  }

  private static boolean isWrapper(Class<?> type) {
    String name = type.getName();
    return type == FutureTask.class
        || name.equals("java.util.concurrent.Executors$RunnableAdapter")
        || name.startsWith("java.util.concurrent.ForkJoinTask$")
        || name.startsWith(STAGE + "Async");
  }

  /** A stage that takes either of two sources, or any of many, is left out: it needs neither. */
  private static boolean isStage(String type) {
    return type.startsWith(STAGE + "Uni") || type.startsWith(STAGE + "Bi");
  }

  private static boolean hasTimeout(Object future) {
    for (Object completion : completions(future)) {
      Object action =
          completion.getClass().getName().equals(STAGE + "UniWhenComplete")
              ? JdkReflection.get(completion, "fn")
              : null;
      if (action != null && action.getClass().getName().equals(STAGE + "Canceller")) {
        return true;
      }
    }
    return false;
  }

  private static List<Object> completions(Object future) {
    List<Object> completions = new ArrayList<>();
    Object next = future instanceof CompletableFuture ? JdkReflection.get(future, "stack") : null;
    for (; next != null; next = JdkReflection.get(next, "next")) {
      Object completion =
          next.getClass().getName().equals(STAGE + "CoCompletion")
              ? JdkReflection.get(next, "base")
              : next;
      if (completion != null) {
        completions.add(completion);
      }
    }
    return completions;
  }
}
