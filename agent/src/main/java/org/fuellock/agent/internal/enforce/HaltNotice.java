package org.fuellock.agent.internal.enforce;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.management.ThreadInfo;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkMonitors;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.fuellock.agent.internal.testrunner.OpenTests;
import org.fuellock.ghost.internal.Escapes;

/**
 * Has the test runner record its hung tests as failed, before the JVM halts. The runner's listeners
 * may need a lock that is part of the hang, so they get a thread of their own and a time limit.
 */
final class HaltNotice {
  private static final long LIMIT_NANOS = SECONDS.toNanos(5);
  private static final long PAUSE_NANOS = MILLISECONDS.toNanos(50);
  private static final int QUIET_LOOKS = 3;

  private HaltNotice() {}

  /** Returns once the build tool's threads, which send results on, have nothing left to do. */
  static void deliver(OpenTests tests) {
    Thread notifier = new Thread(JdkThreads.rootGroup(), () -> abort(tests), "Fuellock Halt");
    notifier.setContextClassLoader(ClassLoader.getSystemClassLoader());
    notifier.start();
    long start = System.nanoTime();
    for (int quiet = 0; quiet < QUIET_LOOKS && System.nanoTime() - start < LIMIT_NANOS; ) {
      Thread.interrupted();
      LockSupport.parkNanos(PAUSE_NANOS);
      boolean busy =
          notifier.isAlive() || ThreadRegistry.all().stream().anyMatch(HaltNotice::isBusyTool);
      quiet = busy ? 0 : quiet + 1;
    }
  }

  private static void abort(OpenTests tests) {
    try {
      tests.abortAll();
    } catch (RuntimeException | LinkageError e) {
      StandardError.print("the test runner could not be told: " + Escapes.line(e.toString()));
    }
  }

  /** One that is in native code is waiting for input. */
  private static boolean isBusyTool(ThreadRecord record) {
    boolean isTool = record.origin == CodeOwner.TOOL && record.thread != Thread.currentThread();
    ThreadInfo info = isTool ? JdkMonitors.THREADS.getThreadInfo(record.id) : null;
    return info != null && info.getThreadState() == Thread.State.RUNNABLE && !info.isInNative();
  }
}
