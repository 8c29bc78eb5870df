package org.fuellock.agent.internal.snapshot;

import java.util.List;
import java.util.concurrent.Future;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.loopanalysis.PollTrait;
import org.jspecify.annotations.Nullable;

/** Tells from a thread's state and stack which sort of wait it is in, if any. */
public final class ActivityClassifier {
  private ActivityClassifier() {}

  public static Activity of(ThreadSample sample) {
    if (sample.poll != null) {
      return sample.poll.loop().has(PollTrait.TRIES) ? Activity.RETRY : Activity.POLL;
    }
    if (sample.state == Thread.State.BLOCKED) {
      return Activity.MONITOR;
    }
    if (sample.state == Thread.State.RUNNABLE) {
      return isInNativeCall(sample) ? Activity.INPUT_OUTPUT : Activity.RUN;
    }
    if (sample.record.isVirtual && sample.record.endpoint() != null) {
      return sample.record.endpoint() instanceof Process ? Activity.PROCESS : Activity.INPUT_OUTPUT;
    }
    if (PoolSnapshot.isBetweenTasks(sample)) {
      return Activity.IDLE;
    }
    if (sample.record.awaited() instanceof Thread) {
      return Activity.JOIN;
    }
    if (sample.record.awaited() != null || sample.blocker instanceof Future) {
      return Activity.FUTURE;
    }
    if (sample.blocker != null && JdkLocks.isLock(sample.blocker)) {
      return !JdkLocks.isReadWrite(sample.blocker)
          ? Activity.LOCK
          : sample.record.asksShared() ? Activity.READ_LOCK : Activity.WRITE_LOCK;
    }
    // From the outside in: a queue is made of conditions, and a condition of parks.
    List<StackTraceElement> inside = insideJdk(sample);
    if (StackFrames.has(inside, "java.util.TimerThread", "mainLoop")) {
      return sample.state == Thread.State.WAITING ? Activity.IDLE : Activity.SLEEP;
    }
    for (int i = inside.size() - 1; i >= 0; i--) {
      Activity activity = ofCall(inside.get(i));
      if (activity != null) {
        return activity;
      }
    }
    return Activity.PARK;
  }

  /** Returns the innermost frames, as far as they are the JDK's. */
  public static List<StackTraceElement> insideJdk(ThreadSample sample) {
    return sample.stack().stream()
        .takeWhile(frame -> CodeOwner.of(frame) == CodeOwner.JDK)
        .toList();
  }

  /**
   * A thread that spins is often caught in {@code Thread.yield}, which is native. Its stack is read
   * later than its state, and may show it elsewhere by then.
   */
  private static boolean isInNativeCall(ThreadSample sample) {
    if (sample.info == null || !sample.info.isInNative()) {
      return false;
    }
    List<StackTraceElement> stack = sample.stack();
    return (sample.isSettled() || (!stack.isEmpty() && stack.get(0).isNativeMethod()))
        && !StackFrames.has(stack, "java.lang.Thread", "yield");
  }

  private static @Nullable Activity ofCall(StackTraceElement frame) {
    String type = frame.getClassName();
    String method = frame.getMethodName();
    return switch (type) {
      case "java.lang.ref.ReferenceQueue", "java.util.concurrent.DelayScheduler" -> Activity.IDLE;
      case "sun.nio.ch.Poller" -> Activity.INPUT_OUTPUT;
      case "java.lang.ProcessImpl" -> method.equals("waitFor") ? Activity.PROCESS : null;
      case "java.lang.Thread" -> method.startsWith("sleep") ? Activity.SLEEP : null;
      case "java.lang.Object" -> Activity.NOTIFY;
      case "java.util.concurrent.CountDownLatch" -> Activity.LATCH;
      case "java.util.concurrent.Semaphore" -> Activity.PERMIT;
      case "java.util.concurrent.locks.StampedLock" -> Activity.STAMPED_LOCK;
      case "java.util.concurrent.CyclicBarrier",
          "java.util.concurrent.Phaser",
          "java.util.concurrent.Exchanger" ->
          Activity.BARRIER;
      default -> {
        if (type.endsWith("$ConditionObject")) {
          yield Activity.CONDITION;
        }
        boolean queue = type.endsWith("Queue") || type.endsWith("Deque");
        yield !queue
            ? null
            : method.startsWith("take") || method.startsWith("poll") ? Activity.TAKE : Activity.PUT;
      }
    };
  }
}
