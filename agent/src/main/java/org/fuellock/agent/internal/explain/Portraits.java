package org.fuellock.agent.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fuellock.agent.internal.bytecode.BusyWait;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.jdk.Monitors.Entered;
import org.fuellock.agent.internal.jdk.Monitors.Monitor;
import org.fuellock.agent.internal.look.CheckedWait;
import org.fuellock.agent.internal.look.Debt;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Doings;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.rewrite.EntryLines;
import org.fuellock.agent.internal.trail.History;
import org.fuellock.agent.internal.trail.Hold;
import org.fuellock.agent.internal.trail.Losses;
import org.fuellock.agent.internal.trail.Task;
import org.fuellock.agent.internal.trail.TaskHooks;
import org.fuellock.ghost.internal.report.Sightings.Awaited;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.fuellock.ghost.internal.report.Sightings.Held;
import org.fuellock.ghost.internal.report.Sightings.Pool;
import org.fuellock.ghost.internal.report.Sightings.Seen;
import org.jspecify.annotations.Nullable;

/** Describes the threads of one report. */
final class Portraits {
  private static final int MAX_SHOWN = 12;

  /** Of a crowd, only so many are told apart by their stacks. */
  private static final int MAX_STACKS = 64;

  private final Debts debts;
  private final Names names;
  private final List<Stay> involved;

  Portraits(Debts debts, Collection<Stay> involved) {
    this.debts = debts;
    this.names = new Names(debts.loaded);
    this.involved = List.copyOf(involved);
  }

  /** Describes each thread; or one for many, where they come from one place and wait in one. */
  List<Seen> all() {
    Map<List<?>, List<Stay>> groups = new LinkedHashMap<>();
    Map<List<?>, List<?>> lastKeys = new LinkedHashMap<>();
    for (int i = 0; i < involved.size(); i++) {
      Stay stay = involved.get(i);
      List<?> origin =
          Arrays.asList(
              stay.trail.startSite,
              taskSite(stay),
              stay.state,
              stay.blocker == null ? null : stay.blocker.getClass());
      List<?> key =
          i < MAX_STACKS || !lastKeys.containsKey(origin)
              ? List.of(origin, Code.ofProgram(stay.stack()), isHolder(stay) ? stay : "")
              : lastKeys.get(origin);
      lastKeys.put(origin, key);
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(stay);
    }
    return groups.values().stream()
        .limit(MAX_SHOWN)
        .map(group -> of(group.get(0), group.size() - 1))
        .toList();
  }

  Seen of(Stay stay) {
    return of(stay, 0);
  }

  Pool pool(Object pool, @Nullable Object task) {
    List<Stay> workers = debts.crews.workers(pool);
    return new Pool(
        TaskHooks.siteOfPool(pool),
        name(workers.get(0)),
        workers.size(),
        debts.crews.queued(pool).size(),
        task == null ? null : TaskHooks.siteOf(task));
  }

  private Seen of(Stay stay, int alike) {
    return new Seen(
        name(stay),
        alike,
        stay.trail.startSite,
        taskSite(stay),
        holds(stay),
        awaited(stay),
        Code.fromCall(stay.stack()));
  }

  private Awaited awaited(Stay stay) {
    Debt debt = debts.of(stay);
    if (debt == null) {
      Doing doing = Doings.of(stay);
      BusyWait loop = stay.loop();
      return new Awaited(
          doing,
          loop == null ? names.ofAwaited(stay, doing) : loop.polled(),
          List.of(),
          loop == null ? null : loop.site,
          null,
          null,
          History.uses(Names.hashOfAwaited(stay)));
    }
    boolean exits =
        debt.doing == Doing.JOIN
            && Code.has(stay.stack(), "java.lang.ApplicationShutdownHooks", "runHooks");
    return new Awaited(
        exits ? Doing.EXIT : debt.doing,
        names.of(debt),
        debt.debtors().stream().map(Portraits::name).toList(),
        debt.doing.isLock() ? null : TaskHooks.siteOf(debt.subject),
        debt.loss,
        debt.pool == null ? null : pool(debt.pool, debt.subject),
        List.of());
  }

  private boolean isHolder(Stay stay) {
    return involved.size() <= MAX_STACKS && !holds(stay).isEmpty();
  }

  /** Returns what it holds that the others wait for. */
  private List<Held> holds(Stay holder) {
    Map<String, Held> holds = new LinkedHashMap<>();
    for (Stay waiter : involved) {
      Debt debt = debts.of(waiter);
      boolean holdable = debt != null && debt.doing.isLock() && debt.debtors().contains(holder);
      Held held = debt != null && holdable ? held(holder, debt) : null;
      if (held != null) {
        holds.putIfAbsent(held.lock(), held);
      }
    }
    return List.copyOf(holds.values());
  }

  private @Nullable Held held(Stay holder, Debt debt) {
    if (debt.subject instanceof CheckedWait checked) {
      return new Held(
          checked.subject(), checked.site().isEmpty() ? List.of() : List.of(checked.site()));
    }
    if (debt.subject instanceof Monitor monitor) {
      return new Held(names.of(debt), monitorSites(holder, monitor));
    }
    Object sync = debt.subject;
    Hold hold = holder.trail.holds.of(sync);
    String name = Names.ofLock(sync, /* shared= */ Locks.owner(sync) != holder.thread());
    // A writer that is queued ahead of a reader holds nothing.
    return Locks.isHeldBy(sync, holder.thread())
        ? new Held(name, hold == null ? List.of() : hold.sites())
        : null;
  }

  /** Returns the outermost entry. The JVM lists a thread's monitors from the innermost out. */
  private static List<String> monitorSites(Stay holder, Monitor monitor) {
    List<Entered> held = holder.monitors().held();
    int index = held.stream().map(Entered::monitor).toList().lastIndexOf(monitor);
    StackTraceElement frame = index < 0 ? null : held.get(index).frame();
    if (frame == null) {
      return List.of();
    }
    int outside =
        (int) held.stream().skip(index + 1).takeWhile(outer -> frame.equals(outer.frame())).count();
    List<Integer> lines = EntryLines.around(frame);
    int line = outside < lines.size() ? lines.get(outside) : -1;
    return List.of(
        Code.site(frame.getClassName(), frame.getMethodName(), frame.getFileName(), line));
  }

  private static @Nullable String taskSite(Stay stay) {
    Task task = stay.trail.task();
    return task == null ? null : task.site();
  }

  private static String name(Stay stay) {
    return Losses.nameOf(stay.thread());
  }
}
