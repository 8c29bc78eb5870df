package org.fuellock.agent.internal.judge;

import java.util.List;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Futures;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.jdk.Threads;
import org.fuellock.agent.internal.look.Stay;

/**
 * Tells a server that waits to be shut down. Its shutdown hook can end that wait, and a signal from
 * the operating system can start the hook. Libraries have hooks too, so it must be the waiter's
 * own.
 */
final class Servers {
  private Servers() {}

  /** Whether a hook was written in a class in which one of them waits, or has what one waits on. */
  static boolean isAmong(List<Stay> waiting) {
    for (Thread hook : Threads.shutdownHooks()) {
      Object body = Threads.body(hook);
      String author = outermost(body.getClass().getName());
      List<Object> captured =
          Code.ofClass(author) == Code.PROGRAM && !Code.isJdk(body.getClass())
              ? Futures.captures(body)
              : List.of();
      for (Stay stay : captured.isEmpty() ? List.<Stay>of() : waiting) {
        if (stay.trail.test() == null
            && !stay.trail.isVirtual
            && !stay.thread().isDaemon()
            && !(stay.trail.awaited() instanceof Thread joined && joined != stay.thread())
            && stay.state != Thread.State.BLOCKED
            && (captured.stream().anyMatch(object -> Locks.syncOf(object) == stay.blocker)
                || waitsIn(stay, author))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean waitsIn(Stay stay, String type) {
    StackTraceElement caller = Code.caller(stay.stack());
    return caller != null && outermost(caller.getClassName()).equals(type);
  }

  private static String outermost(String type) {
    return type.indexOf('$') < 0 ? type : type.substring(0, type.indexOf('$'));
  }
}
