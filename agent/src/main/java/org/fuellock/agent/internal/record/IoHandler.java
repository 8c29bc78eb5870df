package org.fuellock.agent.internal.record;

import java.lang.ref.WeakReference;
import java.nio.channels.Channel;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.jspecify.annotations.Nullable;

/** Handles the hooks on sockets and child processes. */
public final class IoHandler {
  /** A child process, and where it was started. */
  public record ChildStart(long pid, @Nullable String site) {}

  /** By the process, and by each of its three streams. */
  private static final IdentityCache<ChildStart> CHILDREN = new IdentityCache<>();

  private static final Queue<WeakReference<Channel>> LISTENERS = new ConcurrentLinkedQueue<>();

  private IoHandler() {}

  /** Notes the socket or the process that the thread may block on; null when the call is over. */
  public static void uses(ThreadRecord record, @Nullable Object endpoint) {
    record.endpoint = endpoint;
    record.endpointCalls++;
  }

  public static void childStarted(Process process) {
    ChildStart child = new ChildStart(process.pid(), UserCode.site(StackFrames.currentStack()));
    CHILDREN.put(process, child);
    CHILDREN.put(process.getInputStream(), child);
    CHILDREN.put(process.getErrorStream(), child);
    CHILDREN.put(process.getOutputStream(), child);
  }

  /** Takes the identity hash of a process, or of one of its streams. */
  public static @Nullable ChildStart childOf(int hash) {
    return CHILDREN.byHash(hash);
  }

  /** Takes one of the JDK's server socket channels, which has been bound. */
  public static void listens(Channel channel) {
    LISTENERS.removeIf(IoHandler::isClosed);
    LISTENERS.add(new WeakReference<>(channel));
  }

  public static boolean hasListeningChannel() {
    return !LISTENERS.stream().allMatch(IoHandler::isClosed);
  }

  private static boolean isClosed(WeakReference<Channel> listener) {
    Channel channel = listener.get();
    return channel == null || !channel.isOpen();
  }
}
