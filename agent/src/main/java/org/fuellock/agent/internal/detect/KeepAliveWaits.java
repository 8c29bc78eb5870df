package org.fuellock.agent.internal.detect;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.loopanalysis.UnsharedWait;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/**
 * Recognises a thread that waits on purpose for what it gave to nobody, or joins itself, as a
 * server's {@code main} does while other threads serve.
 */
final class KeepAliveWaits {
  /** By the place of the wait. */
  private final Map<StackTraceElement, Boolean> unshared = new WeakHashMap<>();

  /** Whether the thread is in such a wait. If its class file cannot be read, it is taken to be. */
  boolean includes(ThreadSample sample, WaitForGraph graph) {
    if (sample.record.isTestBody() || sample.record.task() != null || sample.record.isVirtual) {
      return false;
    }
    WaitEdge edge = graph.of(sample);
    if (edge != null) {
      return edge.activity() == Activity.JOIN && edge.targets().contains(sample);
    }
    List<StackTraceElement> stack = sample.stack();
    StackTraceElement caller = StackFrames.caller(stack);
    int called = caller == null ? -1 : stack.indexOf(caller) - 1;
    if (caller == null || called < 0) {
      return false;
    }
    return unshared.computeIfAbsent(
        caller,
        at -> {
          byte[] file = graph.snapshot.classes.classFile(at.getClassName());
          return file == null || UnsharedWait.isAt(file, at, stack.get(called).getMethodName());
        });
  }
}
