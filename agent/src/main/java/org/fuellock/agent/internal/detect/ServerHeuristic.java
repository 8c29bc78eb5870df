package org.fuellock.agent.internal.detect;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkFutures;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.loopanalysis.ReceiverAnalysis;
import org.fuellock.agent.internal.snapshot.ThreadSample;

/**
 * Recognises a server that waits to be shut down, which is no standstill: a signal from the
 * operating system can start its shutdown hook, and that can end the wait. Libraries have hooks
 * too, so the hook must be the waiter's own.
 */
final class ServerHeuristic {
  private final ReceiverAnalysis receivers;

  /** By the class of a hook's body. */
  private final Map<Class<?>, Boolean> waking = new WeakHashMap<>();

  ServerHeuristic(ReceiverAnalysis receivers) {
    this.receivers = receivers;
  }

  boolean isAmong(List<ThreadSample> waiting) {
    for (Thread hook : JdkThreads.shutdownHooks()) {
      Object body = JdkThreads.body(hook);
      if (!CodeOwner.isJdk(body.getClass())
          && waiting.stream().anyMatch(sample -> keepsTheJvmAlive(sample) && isItsOwn(body, sample))
          && waking.computeIfAbsent(body.getClass(), receivers::mayWake)) {
        return true;
      }
    }
    return false;
  }

  /** A wait for a monitor or for another thread is not one for a hook to end. */
  private static boolean keepsTheJvmAlive(ThreadSample sample) {
    boolean joins = sample.record.awaited() instanceof Thread joined && joined != sample.thread();
    return sample.record.test() == null
        && !sample.thread().isDaemon()
        && !joins
        && sample.state != Thread.State.BLOCKED;
  }

  /**
   * Whether the hook was written in the class that waits, or may have captured what it waits on.
   */
  private static boolean isItsOwn(Object hook, ThreadSample sample) {
    return waitsIn(sample, outermost(hook.getClass().getName()))
        || JdkFutures.hidesCaptures(hook)
        || JdkFutures.captures(hook).stream()
            .anyMatch(object -> JdkLocks.syncOf(object) == sample.blocker);
  }

  private static boolean waitsIn(ThreadSample sample, String type) {
    StackTraceElement caller = StackFrames.caller(sample.stack());
    return caller != null && outermost(caller.getClassName()).equals(type);
  }

  private static String outermost(String type) {
    return type.indexOf('$') < 0 ? type : type.substring(0, type.indexOf('$'));
  }
}
