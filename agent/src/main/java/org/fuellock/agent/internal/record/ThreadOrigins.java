package org.fuellock.agent.internal.record;

import java.util.List;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose a platform thread is, from who started it and when. A thread that is not the
 * program's does not keep a standstill from being reported.
 *
 * <ul>
 *   <li>What another agent starts before {@code main} is a tool's, and so is all that a tool's
 *       thread starts outside a test.
 *   <li>What the JVM starts for itself, such as the flight recorder's threads, is the JDK's.
 *   <li>Any other thread belongs to the code that called {@code start}.
 * </ul>
 */
public final class ThreadOrigins {
  /** The JDK's pools for the whole JVM, which serve the program whoever used them first. */
  private static final List<String> SHARED_POOLS =
      List.of("ForkJoinPool.commonPool", "CompletableFutureDelayScheduler", "process reaper");

  private ThreadOrigins() {}

  /** Whether the stack is that of an agent's {@code premain} or {@code agentmain}. */
  public static boolean isAgentStart(List<StackTraceElement> stack) {
    return StackFrames.has(stack, "sun.instrument.InstrumentationImpl", "loadClassAndCall");
  }

  /** For a thread that the current one, whose record and stack these are, is starting. */
  static CodeOwner ofStarted(
      Thread thread, @Nullable ThreadRecord starter, List<StackTraceElement> stack) {
    CodeOwner parent =
        starter == null ? ofFound(Thread.currentThread(), /* beforeMain= */ false) : starter.origin;
    if (isShared(thread)) {
      return CodeOwner.PROGRAM;
    }
    if (isAgentStart(stack) || (starter != null && isToolAtWork(starter, stack))) {
      return CodeOwner.TOOL;
    }
    if (StackFrames.caller(stack) != null) {
      return CodeOwner.actor(stack);
    }
    if (isShutdown(stack)) {
      return CodeOwner.PROGRAM;
    }
    // With no frame but the JDK's, the main thread has not yet reached the program's main.
    return starter != null && starter.isMain() ? CodeOwner.JDK : parent;
  }

  /**
   * For a thread whose start was not seen. The JVM puts those that it makes into the root group;
   * one that native code has attached may call the program at any time.
   */
  static CodeOwner ofFound(Thread thread, boolean beforeMain) {
    if (isHousekeeper(thread) || thread.getThreadGroup() == JdkThreads.rootGroup()) {
      return isShared(thread) ? CodeOwner.PROGRAM : CodeOwner.JDK;
    }
    boolean isMain = JdkThreads.id(thread) == JdkThreads.MAIN_ID;
    return beforeMain && !isMain && !isShared(thread) ? CodeOwner.TOOL : CodeOwner.PROGRAM;
  }

  /** The JDK's own threads that a call of the program's may start, or that join its group. */
  static boolean isHousekeeper(Thread thread) {
    String name = thread.getName();
    return name.equals("DestroyJavaVM")
        || name.equals("VirtualThread-unblocker")
        || (thread.getClass().getName().equals("jdk.internal.misc.InnocuousThread")
            && (name.contains("Cleaner") || name.endsWith("Poller")));
  }

  /** Some tools run the tests on a thread of their own. */
  private static boolean isToolAtWork(ThreadRecord starter, List<StackTraceElement> stack) {
    return starter.origin == CodeOwner.TOOL
        && starter.test() == null
        && stack.stream().noneMatch(frame -> CodeOwner.of(frame) == CodeOwner.RUNNER);
  }

  /** The JDK starts the program's signal handlers and shutdown hooks. */
  private static boolean isShutdown(List<StackTraceElement> stack) {
    return StackFrames.has(stack, "jdk.internal.misc.Signal", "dispatch")
        || StackFrames.has(stack, "java.lang.ApplicationShutdownHooks", "runHooks");
  }

  private static boolean isShared(Thread thread) {
    return SHARED_POOLS.stream().anyMatch(thread.getName()::startsWith);
  }
}
