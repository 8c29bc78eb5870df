package org.fuellock.agent.internal.detect;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.record.ThreadOrigins;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;

/** Decides when the threads of the JVM, of a build tool or of another agent can be left out. */
final class ToolThreads {
  private ToolThreads() {}

  /**
   * A tool's libraries cannot be told from the program's by name, so the stack of a thread that a
   * tool started for itself is not looked at. The JVM's threads, and those that a tool started for
   * a test, count while they run the program's code.
   */
  static boolean isIgnored(ThreadSample sample) {
    ThreadRecord record = sample.record;
    return record.origin != CodeOwner.PROGRAM
        && record.origin != CodeOwner.RUNNER
        && !record.runsTests()
        && (isToolsOwn(record) || !CodeOwner.hasProgram(sample.stack()));
  }

  /**
   * Whether a thread has called a tool, and waits for that tool's own thread. It is taken to if it
   * waits in a library that started such a thread, or that one is running.
   */
  static boolean mayServe(List<ThreadSample> waiting, JvmSnapshot snapshot) {
    Set<String> libraries = new HashSet<>();
    for (ThreadSample sample : snapshot.samples()) {
      ThreadRecord record = sample.record;
      if (isToolsOwn(record) && !record.runsTests()) {
        sample.stack().stream()
            .filter(frame -> CodeOwner.of(frame) == CodeOwner.PROGRAM)
            .forEach(frame -> libraries.add(libraryOf(frame)));
        if (record.startSite != null) {
          libraries.add(libraryOf(StackFrames.frame(record.startSite)));
        }
      }
    }
    return !libraries.isEmpty()
        && waiting.stream().anyMatch(sample -> waitsIn(libraries, sample.stack()));
  }

  private static boolean isToolsOwn(ThreadRecord record) {
    return record.origin == CodeOwner.TOOL && record.test() == null;
  }

  private static boolean waitsIn(Set<String> libraries, List<StackTraceElement> stack) {
    StackTraceElement caller = StackFrames.caller(stack);
    return ThreadOrigins.isAgentStart(stack)
        || (caller != null && libraries.contains(libraryOf(caller)));
  }

  /** Returns the first two parts of the top-level class's name, such as {@code io.netty}. */
  private static String libraryOf(StackTraceElement frame) {
    return frame.getClassName().replaceFirst("^([^.$]*(\\.[^.$]*)?).*", "$1");
  }
}
