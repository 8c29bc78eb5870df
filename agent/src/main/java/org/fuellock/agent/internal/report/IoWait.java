package org.fuellock.agent.internal.report;

import java.io.File;
import java.util.List;
import org.fuellock.agent.internal.jdk.JdkMonitors.EnteredMonitor;
import org.fuellock.agent.internal.jdk.JdkSockets;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.record.IoHandler;
import org.fuellock.agent.internal.record.IoHandler.ChildStart;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.jspecify.annotations.Nullable;

/**
 * A wait for something outside the JVM: a peer on the network, or a child process.
 *
 * @param predicate such as "reads from 10.0.0.7:5432 with no timeout"
 * @param advice what to do or to look at; null if nothing is known of the other end
 */
record IoWait(String predicate, @Nullable ChildStart child, @Nullable String advice) {
  private static final String CHILD =
      "see what the child is doing. It stops when the pipe of its output or of its errors is full,"
          + " and while it waits for input: both must be read or redirected, and its input closed.";

  static IoWait of(ThreadSample sample) {
    List<StackTraceElement> inside = ActivityClassifier.insideJdk(sample);
    Object endpoint = sample.record.endpoint();
    boolean writes = inside.stream().anyMatch(frame -> frame.getMethodName().startsWith("write"));
    if (endpoint instanceof Process) {
      ChildStart child = IoHandler.childOf(System.identityHashCode(endpoint));
      return new IoWait("waits for the exit of " + name(child), child, CHILD);
    }
    String peer = endpoint == null ? null : JdkSockets.peer(endpoint);
    if (peer != null) {
      return ofSocket(peer, writes, StackFrames.has(inside, "sun.nio.ch.", "timedRead"));
    }
    // A child's streams are buffered, and a thread holds their monitor while it is in them.
    for (EnteredMonitor held : sample.monitors().held()) {
      ChildStart child = IoHandler.childOf(held.monitor().hash());
      if (child != null) {
        return new IoWait((writes ? "writes to " : "reads from ") + name(child), child, CHILD);
      }
    }
    if (JdkSockets.isSelecting(inside)) {
      return new IoWait("waits in a selector", null, null);
    }
    boolean accepts = inside.stream().anyMatch(frame -> frame.getMethodName().equals("accept"));
    return new IoWait(
        accepts ? "waits for a connection" : "is in I/O or other native code", null, null);
  }

  private static IoWait ofSocket(String peer, boolean writes, boolean isTimed) {
    if (writes) {
      String advice = "see why " + peer + " does not read. A write to a socket has no timeout.";
      return new IoWait("writes to " + peer, null, advice);
    }
    String silent = "see why " + peer + " sends nothing";
    return isTimed
        ? new IoWait("reads from " + peer, null, silent + ".")
        : new IoWait(
            "reads from " + peer + " with no timeout",
            null,
            silent + ", and give the client or the socket a read timeout.");
  }

  /** Leaves out the child's arguments, which may be secret. */
  private static String name(@Nullable ChildStart child) {
    if (child == null) {
      return "a child process";
    }
    String command =
        ProcessHandle.of(child.pid())
            .map(
                process ->
                    process
                        .info()
                        .command()
                        .map(path -> new File(path).getName())
                        .orElse("running"))
            .orElse("ended");
    return "child process " + child.pid() + " (" + command + ")";
  }
}
