package org.fuellock.agent.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountedCompleter;
import java.util.stream.Stream;
import org.fuellock.agent.internal.instrument.MonitorEntryLines;
import org.fuellock.agent.internal.jdk.FoldedStack;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkMonitors.EnteredMonitor;
import org.fuellock.agent.internal.jdk.JdkMonitors.Monitor;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.fuellock.agent.internal.record.HeldLock;
import org.fuellock.agent.internal.record.RunningTask;
import org.fuellock.agent.internal.record.SynchronizerHistory;
import org.fuellock.agent.internal.record.SynchronizerHistory.OperationCount;
import org.fuellock.agent.internal.record.TaskHandler;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.CheckedWait;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.internal.report.ReportText;
import org.jspecify.annotations.Nullable;

/** Words the paragraphs on the threads of one report: what each holds and awaits, and where. */
final class ThreadDescriber {
  static final int MAX_SHOWN = 12;

  private static final int MAX_LISTED = 64;
  private static final int MAX_CITED = 3;

  /** Of a crowd of virtual threads, only so many are told apart by their stacks. */
  private static final int MAX_STACKS = 64;

  private final WaitForGraph graph;

  private final List<ThreadSample> involved;

  /** The threads that keep running, in a loop that gets nowhere. */
  private final Set<ThreadSample> looping;

  ThreadDescriber(WaitForGraph graph, Collection<ThreadSample> involved) {
    this(graph, involved, Set.of());
  }

  ThreadDescriber(
      WaitForGraph graph, Collection<ThreadSample> involved, Set<ThreadSample> looping) {
    this.graph = graph;
    this.involved = List.copyOf(involved);
    this.looping = looping;
  }

  /** Describes each thread; or one for many, where they come from one place and wait in one. */
  ReportText describeAll(ReportText text) {
    return describeAll(text, groups(involved), MAX_SHOWN);
  }

  /** Describes the first few groups, and gives each of the rest a line. */
  ReportText describeAll(ReportText text, List<List<ThreadSample>> groups, int inFull) {
    groups.stream().limit(inFull).forEach(group -> describe(text, group.get(0), group.size() - 1));
    if (groups.size() > inFull) {
      text.paragraph("Besides those");
    }
    for (List<ThreadSample> group : groups.stream().skip(inFull).limit(MAX_LISTED).toList()) {
      text.line("  " + Phrases.threads(group) + " " + waitsAt(group.get(0)));
    }
    int unlisted = groups.stream().skip(inFull + (long) MAX_LISTED).mapToInt(List::size).sum();
    return unlisted == 0 ? text : text.line("  and " + Phrases.count(unlisted, "more thread"));
  }

  /** Groups threads by their stacks, in the order of their first members. */
  List<List<ThreadSample>> groups(Collection<ThreadSample> threads) {
    Map<List<?>, List<ThreadSample>> groups = new LinkedHashMap<>();
    Map<List<?>, List<?>> lastKeys = new HashMap<>();
    int virtual = 0;
    for (ThreadSample sample : threads) {
      List<?> origin = sample.likeness();
      virtual += sample.record.isVirtual ? 1 : 0;
      List<?> key = sample.record.isVirtual && virtual > MAX_STACKS ? lastKeys.get(origin) : null;
      if (key == null) {
        Object holder = isHolder(sample) ? sample : "";
        key = Arrays.asList(taskSite(sample), FoldedStack.of(sample.stack()), holder);
      }
      lastKeys.put(origin, key);
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(sample);
    }
    return List.copyOf(groups.values());
  }

  /** Adds the paragraph on one thread, which stands for {@code alike} more. */
  void describe(ReportText text, ThreadSample sample, int alike) {
    text.paragraph(sample.name() + (alike > 0 ? ", and " + alike + " more like it" : ""));
    String task = taskSite(sample);
    Object pool = sample.record.pool();
    if (task != null) {
      Phrases.site(text, "runs a task, submitted", task);
    } else if (sample.record.startSite != null || pool == null) {
      Phrases.site(text, "was started", sample.record.startSite);
    } else {
      Phrases.site(text, "is a worker of the pool made", TaskHandler.siteOfPool(pool));
    }
    holds(sample).forEach((lock, sites) -> Phrases.hold(text, "holds " + lock, sites));
    Phrases.frames(text.line("  " + waits(sample)), FoldedStack.of(sample.stack()));
  }

  /** Adds to a headline, which has no full stop yet, the user's lines at which threads wait. */
  static String citing(String headline, List<ThreadSample> waiters) {
    List<String> sites =
        waiters.stream()
            .limit(MAX_CITED)
            .filter(sample -> UserCode.innermost(sample.stack()) >= 0)
            .flatMap(sample -> Stream.ofNullable(UserCode.site(sample.stack())))
            .map(Phrases::brief)
            .distinct()
            .filter(site -> !headline.contains(site))
            .toList();
    return sites.isEmpty() ? headline : headline + ". See " + String.join(" and ", sites);
  }

  /** Like {@link #waits}, with the user's line, and with the method of a library that it calls. */
  String waitsAt(ThreadSample sample) {
    List<StackTraceElement> stack = sample.stack();
    int user = UserCode.innermost(stack);
    String at = Phrases.at(UserCode.site(stack));
    String waits = waits(sample);
    if (graph.of(sample) != null && waits.startsWith("waits ")) {
      return "waits" + at + waits.substring("waits".length()); // It ends in another thread.
    } else if (user < 1 || !UserCode.isLibrary(stack.get(user - 1))) {
      return waits.endsWith(at) ? waits : waits + at;
    }
    String called = Phrases.brief(StackFrames.site(stack.get(user - 1)));
    String inside = " in " + called.substring(0, called.indexOf('(')) + "()" + at;
    // What a library's own latch or condition stands for is known only to the library.
    return switch (activity(sample)) {
      case LATCH, CONDITION, NOTIFY, PARK, POLL, RETRY, SLEEP, RUN ->
          (looping.contains(sample) || sample.loop() != null ? "keeps polling" : "waits") + inside;
      default -> waits + "," + inside;
    };
  }

  /** Adds what threads have done to the object that this one waits for. */
  ReportText describeHistory(ReportText text, ThreadSample waiter) {
    List<OperationCount> history = history(waiter);
    if (!history.isEmpty()) {
      text.paragraph("Before that");
    }
    for (OperationCount use : history) {
      String times = use.count() == 1 ? "" : " " + use.count() + " times";
      String permits = Phrases.count(use.count(), "permit") + (use.count() == 1 ? " was" : " were");
      String what =
          switch (use.operation()) {
            case TOOK -> permits + " taken";
            case RELEASED -> permits + " released";
            case COUNTED_DOWN -> "it was counted down" + times;
            case WOKE_ONE -> "one waiter, if there was one, was woken" + times;
            case WOKE_ALL -> "all who were waiting, if any, were woken" + times;
          };
      text.line("  " + what + (use.count() == 1 ? ", by " : ", last by ") + use.thread());
      if (use.site() != null) {
        text.at(use.site());
      }
    }
    return text;
  }

  List<OperationCount> history(ThreadSample waiter) {
    return graph.of(waiter) == null
        ? SynchronizerHistory.uses(ObjectNames.hashOfAwaited(waiter))
        : List.of();
  }

  Activity activity(ThreadSample sample) {
    WaitEdge edge = graph.of(sample);
    if (edge == null) {
      return ActivityClassifier.of(sample);
    }
    return edge.activity() == Activity.JOIN && sample.isExiting() ? Activity.EXIT : edge.activity();
  }

  /** Names the lock, class, thread, field or other object that it waits for. */
  String subject(ThreadSample sample) {
    WaitEdge edge = graph.of(sample);
    BusyWait loop = sample.loop();
    return edge != null
        ? ObjectNames.of(edge, graph.snapshot.classes)
        : loop != null
            ? loop.polled()
            : ObjectNames.ofAwaited(sample, activity(sample), graph.snapshot.classes);
  }

  /** Returns a predicate, such as "waits for X, held by Y". */
  String waits(ThreadSample sample) {
    if (!looping.contains(sample)) {
      return waitsOnce(sample);
    }
    return switch (activity(sample)) {
      case RUN -> "spins in a loop";
      case INPUT_OUTPUT -> "polls a selector in a loop";
      case PARK, SLEEP -> "polls in a loop";
      default -> waitsOnce(sample) + " again and again";
    };
  }

  private String waitsOnce(ThreadSample sample) {
    WaitEdge edge = graph.of(sample);
    BusyWait loop = sample.loop();
    String subject = subject(sample);
    String targets =
        edge == null
            ? ""
            : ReportText.listed(edge.targets().stream().map(ThreadSample::name).toList());
    String task =
        edge == null
            ? ""
            : edge.subject() instanceof CountedCompleter
                ? "a part of a parallel stream"
                : Phrases.task(TaskHandler.siteOf(edge.subject()));
    String inLoop = loop == null ? "" : " in the loop at " + Phrases.brief(loop.site);
    return switch (activity(sample)) {
      case MONITOR, LOCK, WRITE_LOCK, STAMPED_LOCK ->
          "waits for " + subject + (targets.isEmpty() ? "" : ", held by " + targets);
      case READ_LOCK -> "waits for " + subject + (targets.isEmpty() ? "" : ", behind " + targets);
      case SIGNAL -> "waits for " + subject + ", owed by " + targets;
      case JOIN -> "joins " + subject;
      case EXIT -> "is exiting the JVM and waits for the shutdown hook " + subject;
      case CLASS_INIT -> "needs class " + subject + ", being initialised by " + targets;
      case RUNNING_TASK -> "waits for " + task + ", running on " + targets;
      case QUEUED_TASK -> "waits for " + task + ", queued behind " + targets;
      case DROPPED_TASK -> "waits for " + task;
      case CARRIER -> "needs a carrier, and every carrier is pinned by " + targets;
      case LATCH, FUTURE, BARRIER -> "waits for " + subject;
      case PERMIT -> "waits for a permit of " + subject;
      case TAKE -> "waits for an item from " + subject;
      case PUT -> "waits for room in " + subject;
      case CONDITION -> "waits for a signal on " + subject;
      case NOTIFY -> "waits for a notify on " + subject;
      case PARK -> "is parked" + (subject.isEmpty() ? "" : " on " + subject);
      case POLL -> "polls " + subject + inLoop;
      case RETRY -> "keeps trying to take " + subject + inLoop;
      case IDLE -> "is idle";
      case SLEEP -> "sleeps";
      case PROCESS, INPUT_OUTPUT -> IoWait.of(sample).predicate();
      case RUN -> "is running";
    };
  }

  /** Returns the locks of the holder that the others wait for, by name, with where it took each. */
  private Map<String, List<String>> holds(ThreadSample holder) {
    Map<String, List<String>> holds = new LinkedHashMap<>();
    for (ThreadSample waiter : involved) {
      WaitEdge edge = graph.of(waiter);
      if (edge == null || !edge.activity().isLock() || !edge.targets().contains(holder)) {
        continue;
      }
      if (edge.subject() instanceof CheckedWait checked) {
        holds.putIfAbsent(
            checked.subject(), checked.site().isEmpty() ? List.of() : List.of(checked.site()));
      } else if (edge.subject() instanceof Monitor monitor) {
        holds.computeIfAbsent(
            ObjectNames.of(edge, graph.snapshot.classes), unused -> monitorSites(holder, monitor));
      } else if (JdkLocks.isHeldBy(
          edge.subject(), holder.thread())) { // A queued writer holds nothing.
        HeldLock hold = holder.record.holds.of(edge.subject());
        boolean shared = JdkLocks.owner(edge.subject()) != holder.thread();
        holds.putIfAbsent(
            ObjectNames.ofLock(edge.subject(), shared), hold == null ? List.of() : hold.sites());
      }
    }
    return holds;
  }

  private boolean isHolder(ThreadSample sample) {
    return involved.size() <= MAX_STACKS && !holds(sample).isEmpty();
  }

  /** Returns the outermost entry. The JVM lists a thread's monitors from the innermost out. */
  private static List<String> monitorSites(ThreadSample holder, Monitor monitor) {
    List<EnteredMonitor> held = holder.monitors().held();
    int index = held.stream().map(EnteredMonitor::monitor).toList().lastIndexOf(monitor);
    StackTraceElement frame = index < 0 ? null : held.get(index).frame();
    if (frame == null) {
      return List.of();
    }
    int outside =
        (int) held.stream().skip(index + 1).takeWhile(outer -> frame.equals(outer.frame())).count();
    List<Integer> lines = MonitorEntryLines.around(frame);
    int line = outside < lines.size() ? lines.get(outside) : -1;
    return List.of(
        StackFrames.site(frame.getClassName(), frame.getMethodName(), frame.getFileName(), line));
  }

  private static @Nullable String taskSite(ThreadSample sample) {
    RunningTask task = sample.record.task();
    return task == null ? null : task.site();
  }
}
