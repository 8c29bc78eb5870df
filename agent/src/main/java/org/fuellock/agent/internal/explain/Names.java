package org.fuellock.agent.internal.explain;

import java.util.List;
import org.fuellock.agent.internal.jdk.Classes;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.jdk.Monitors.Monitor;
import org.fuellock.agent.internal.look.CheckedWait;
import org.fuellock.agent.internal.look.Debt;
import org.fuellock.agent.internal.look.Doings;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.trail.Losses;
import org.fuellock.ghost.internal.report.Sightings.Doing;

/** Names for what threads wait for, made without calling the object's {@code toString}. */
public final class Names {
  private final Classes classes;

  Names(Classes classes) {
    this.classes = classes;
  }

  String of(Debt debt) {
    Object subject = debt.subject;
    if (subject instanceof CheckedWait checked) {
      return checked.subject().isEmpty() ? Losses.nameOf(checked.debtor()) : checked.subject();
    }
    if (subject instanceof Monitor monitor) {
      return "the monitor of " + of(monitor);
    }
    if (subject instanceof Thread thread) {
      return Losses.nameOf(thread);
    }
    if (subject instanceof String type) {
      return simple(type);
    }
    return debt.doing.isLock() ? ofLock(subject, debt.doing == Doing.READ_LOCK) : "";
  }

  static String ofLostHold(Debt debt) {
    return ofLock(debt.subject, /* shared= */ Locks.owner(debt.subject) == null);
  }

  /** Names a monitor whose object is at hand. */
  public static String ofMonitor(Object monitor) {
    return "the monitor of "
        + (monitor instanceof Class<?> type
            ? simple(type.getName()) + ".class"
            : simple(monitor.getClass().getName())
                + "@"
                + Integer.toHexString(System.identityHashCode(monitor)));
  }

  public static String ofLock(Object sync, boolean shared) {
    String id = "@" + Integer.toHexString(System.identityHashCode(sync));
    return !Locks.isReadWrite(sync)
        ? "ReentrantLock" + id
        : (shared ? "the read" : "the write") + " lock of ReentrantReadWriteLock" + id;
  }

  /** Names the object of a wait that has no known debtor. */
  String ofAwaited(Stay stay, Doing doing) {
    Object blocker = stay.blocker;
    Object awaited = stay.trail.awaited() == null ? blocker : stay.trail.awaited();
    Monitor monitor =
        doing == Doing.MONITOR || doing == Doing.NOTIFY ? stay.awaitedMonitor() : null;
    if (monitor != null) {
      return (doing == Doing.MONITOR ? "the monitor of " : "") + of(monitor);
    }
    if (awaited instanceof Thread thread) {
      return Losses.nameOf(thread);
    }
    return switch (doing) {
      case MONITOR, NOTIFY -> "a monitor";
      case LOCK, READ_LOCK, WRITE_LOCK ->
          blocker == null ? "a lock" : ofLock(blocker, doing == Doing.READ_LOCK);
      case LATCH ->
          "a CountDownLatch" + (blocker == null ? "" : " with a count of " + Locks.state(blocker));
      case PERMIT -> "a Semaphore";
      case STAMPED_LOCK -> "a StampedLock";
      case TAKE, PUT, BARRIER -> withArticle(calledType(stay));
      default -> awaited == null ? "" : withArticle(simple(awaited.getClass().getName()));
    };
  }

  /** Returns the identity hash under which the hooks know what it waits for, or 0. */
  static int hashOfAwaited(Stay stay) {
    if (stay.loop() != null) {
      return 0;
    }
    Object awaited = stay.trail.awaited() == null ? stay.blocker : stay.trail.awaited();
    if (awaited != null) {
      return System.identityHashCode(awaited);
    }
    Monitor monitor = stay.state == Thread.State.RUNNABLE ? null : stay.awaitedMonitor();
    return monitor == null ? 0 : monitor.hash();
  }

  private static String calledType(Stay stay) {
    List<StackTraceElement> inside = Doings.insideJdk(stay);
    String type = "queue";
    for (StackTraceElement frame : inside) {
      String name = simple(frame.getClassName());
      type = name.matches("\\w*(Queue|Deque|Barrier|Phaser|Exchanger)") ? name : type;
    }
    return type;
  }

  private String of(Monitor monitor) {
    String type =
        monitor.type().equals("java.lang.Class") ? classes.withHash(monitor.hash()) : null;
    return type != null
        ? simple(type) + ".class"
        : simple(monitor.type()) + "@" + Integer.toHexString(monitor.hash());
  }

  private static String withArticle(String type) {
    return ("AEIOU".indexOf(type.charAt(0)) < 0 ? "a " : "an ") + type;
  }

  private static String simple(String type) {
    return type.substring(type.lastIndexOf('.') + 1).replace('$', '.');
  }
}
