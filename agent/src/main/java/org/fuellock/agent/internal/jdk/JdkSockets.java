package org.fuellock.agent.internal.jdk;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketImpl;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the JDK's sockets from their fields, since their methods take a lock. A socket here is the
 * {@code NioSocketImpl} behind a {@code Socket} (JEP 353), or a {@code SocketChannelImpl}.
 */
public final class JdkSockets {
  /** The state that Linux shows for a listening socket, in {@code /proc/net/tcp}; see proc(5). */
  private static final String LISTEN = "0A";

  private JdkSockets() {}

  /** Returns the peer's address and port, or null if it has none. It resolves no name. */
  public static @Nullable String peer(Object socket) {
    if (socket instanceof SocketImpl) {
      return JdkReflection.get(socket, "address") instanceof InetAddress address
          ? name(new InetSocketAddress(address, (int) JdkReflection.number(socket, "port")))
          : null;
    }
    return JdkReflection.get(socket, "remoteAddress") instanceof InetSocketAddress address
        ? name(address)
        : null;
  }

  public static boolean isSelecting(List<StackTraceElement> stack) {
    return StackFrames.has(stack, "sun.nio.ch.SelectorImpl", "select");
  }

  /** Closes it, which ends a read or a write that ignores interrupts. */
  public static void close(Object socket) {
    if (socket instanceof SocketImpl) {
      JdkReflection.call(socket.getClass(), socket, "close");
    }
  }

  /**
   * Whether this process has a listening TCP socket, also one that native code has opened. Only
   * Linux tells.
   */
  public static boolean isProcessListening() {
    Set<String> descriptors = new HashSet<>();
    File[] links = new File("/proc/self/fd").listFiles();
    for (File link : links == null ? new File[0] : links) {
      try {
        descriptors.add(Files.readSymbolicLink(link.toPath()).toString());
      } catch (IOException closedMeanwhile) {
        // Then it does not listen.
      }
    }
    return listens("/proc/self/net/tcp", descriptors)
        || listens("/proc/self/net/tcp6", descriptors);
  }

  private static boolean listens(String table, Set<String> descriptors) {
    try (Stream<String> lines = Files.lines(Path.of(table))) {
      return lines
          .map(line -> line.strip().split(" +"))
          .anyMatch(
              row ->
                  row.length > 9
                      && row[3].equals(LISTEN)
                      && descriptors.contains("socket:[" + row[9] + "]"));
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }

  private static String name(InetSocketAddress address) {
    String host = address.getHostString();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }
}
