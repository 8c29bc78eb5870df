package org.fuellock.agent.internal.judge;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.bytecode.Receivers;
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
  private final Receivers receivers;

  /** By the class of a hook's body. */
  private final Map<Class<?>, Boolean> waking = new WeakHashMap<>();

  Servers(Receivers receivers) {
    this.receivers = receivers;
  }

  boolean isAmong(List<Stay> waiting) {
    for (Thread hook : Threads.shutdownHooks()) {
      Object body = Threads.body(hook);
      if (!Code.isJdk(body.getClass())
          && waiting.stream().anyMatch(stay -> keepsTheJvmAlive(stay) && isItsOwn(body, stay))
          && waking.computeIfAbsent(body.getClass(), receivers::mayWake)) {
        return true;
      }
    }
    return false;
  }

  /** A wait for a monitor or for another thread is not one for a hook to end. */
  private static boolean keepsTheJvmAlive(Stay stay) {
    boolean joins = stay.trail.awaited() instanceof Thread joined && joined != stay.thread();
    return stay.trail.test() == null
        && !stay.thread().isDaemon()
        && !joins
        && stay.state != Thread.State.BLOCKED;
  }

  /** Whether the hook was written in the class that waits, or has captured what it waits on. */
  private static boolean isItsOwn(Object hook, Stay stay) {
    return waitsIn(stay, outermost(hook.getClass().getName()))
        || Futures.captures(hook).stream().anyMatch(object -> Locks.syncOf(object) == stay.blocker);
  }

  private static boolean waitsIn(Stay stay, String type) {
    StackTraceElement caller = Code.caller(stay.stack());
    return caller != null && outermost(caller.getClassName()).equals(type);
  }

  private static String outermost(String type) {
    return type.indexOf('$') < 0 ? type : type.substring(0, type.indexOf('$'));
  }
}
