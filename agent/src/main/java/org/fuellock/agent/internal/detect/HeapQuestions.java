package org.fuellock.agent.internal.detect;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.fuellock.agent.internal.detect.WaitEvidence.Holder;
import org.fuellock.agent.internal.heap.FieldHolders;
import org.fuellock.agent.internal.heap.HeapDump;
import org.fuellock.agent.internal.heap.Reach;
import org.fuellock.agent.internal.heap.Reach.RootKind;
import org.fuellock.agent.internal.heap.ReachSearch;
import org.fuellock.agent.internal.heap.ThreadRole;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/**
 * One heap dump of the threads of one snapshot, and the questions that it can answer. They differ
 * in which roots count.
 *
 * <p>To <i>find</i> a hang every root counts, since a single one that is missed makes a false
 * report. To <i>spare</i> a standstill or a starved pool, which are hangs by the rules of {@link
 * HangDetector}, it takes something that would really run.
 */
final class HeapQuestions implements Closeable {
  private static final int MAX_HOLDERS = 4;

  /** Of a crowd of waits, only so many get evidence. */
  private static final int MAX_EXPLAINED = 8;

  /** Further searches of one dump, for a wait's other holders, visit about so many objects. */
  private static final long MAX_REVISITS = 10_000_000;

  private final WaitForGraph graph;
  private final HeapDump dump;

  /** The threads that only another can wake, and those of a standstill. */
  private final Map<ThreadSample, List<Object>> awaited = new HashMap<>();

  private final Set<ThreadSample> waiters = new HashSet<>();
  private final List<Thread> carriers =
      JdkThreads.platform().stream().filter(JdkThreads::isCarrier).toList();
  private final Set<Object> subjects = Collections.newSetFromMap(new IdentityHashMap<>());

  /**
   * Takes the dump.
   *
   * @param asked the threads that a question will be about, whether or not they surely wait
   * @param named the threads whose objects {@link #nameObjects} is to name
   */
  HeapQuestions(WaitForGraph graph, Collection<ThreadSample> asked, List<ThreadSample> named)
      throws IOException {
    this.graph = graph;
    Set<Object> chosen = Collections.newSetFromMap(new IdentityHashMap<>());
    chosen.add(Thread.currentThread());
    chosen.addAll(carriers);
    for (ThreadSample sample : graph.snapshot.samples()) {
      chosen.add(sample.thread());
      if (AwaitedObjects.areAllThatCanWake(sample, graph)) {
        waiters.add(sample);
      }
      if (waiters.contains(sample) || asked.contains(sample)) {
        awaited.put(sample, AwaitedObjects.of(sample, graph));
      }
    }
    awaited.values().forEach(chosen::addAll);
    for (ThreadSample sample : named) {
      Object subject = AwaitedObjects.subjectOf(sample, graph);
      if (subject != null) {
        subjects.add(subject);
      }
    }
    chosen.addAll(subjects);
    this.dump = HeapDump.take(Path.of(System.getProperty("java.io.tmpdir", ".")), chosen);
  }

  /**
   * Asks which of these waits nobody can end, and leaves evidence on the first few others.
   *
   * @param findsAllHolders whether to search again for each further thread that can reach one
   */
  HeapAnswer askWhoCouldEnd(List<ThreadSample> asked, boolean findsAllHolders) throws IOException {
    ReachSearch search = search(waiters::contains, /* carriersWait= */ false);
    List<ThreadSample> waiting = asked.stream().filter(waiters::contains).toList();
    fromEveryRoot(search);
    if (!waiting.stream().allMatch(sample -> isReached(search, sample))) {
      search.fromUnlistedRoots();
      search.fromWokenThreads();
      if (mayRunnerCallProgram(search)) {
        search.fromRunnersAndTools();
        search.fromWokenThreads();
      }
    }
    List<ThreadSample> hung = waiting.stream().filter(it -> !isReached(search, it)).toList();
    int hiding =
        hung.isEmpty()
            ? -1
            : search.findThreadThatMayHide(
                new CompiledFrames(graph.snapshot.classes)::mayHideReference);
    HeapAnswer answer = hiding >= 0 ? HeapAnswer.noHang() : answer(search, hung);

    Map<ThreadSample, @Nullable Reach> nearest = new HashMap<>();
    waiting.stream()
        .limit(MAX_EXPLAINED)
        .forEach(it -> nearest.put(it, search.reachOf(waiter(it))));
    long searches =
        findsAllHolders ? MAX_REVISITS / dump.objects() / Math.max(1, nearest.size()) : 0;
    nearest.forEach(
        (sample, reach) ->
            HeapFindings.putEvidence(
                sample,
                reach == null
                    ? new WaitEvidence(List.of(), true, hiding < 0 ? null : nameOf(hiding))
                    : holders(search, sample, reach, searches)));
    return answer;
  }

  /**
   * Asks whether a supervisor or a callback can reach a starved pool, and so add a worker or cancel
   * a task. Static fields do not count: most pools are in one, and nobody ever enlarges them.
   */
  HeapAnswer askOfStarvedPool(Hang hang, boolean inTest) throws IOException {
    ReachSearch search =
        search(
            sample -> waiters.contains(sample) || hang.needed().contains(sample),
            /* carriersWait= */ false);
    search.fromRunningThreads();
    fromOutside(search, inTest);
    // Whoever reaches a pool reaches its workers.
    return hang.needed().stream().anyMatch(sample -> isReached(search, sample))
        ? HeapAnswer.noHang()
        : answer(search, hang.needed());
  }

  /**
   * Asks whether something that is not yet a thread of the program could end a standstill for one
   * of the threads that matter.
   *
   * <p>Code can also name static fields. Those count if it is the waiters' {@link OwnCode}, and so
   * does a wait whose object is not known, such as a busy-wait.
   *
   * @param isKeptAlive whether one of them only keeps the JVM alive. A shutdown hook need not wake
   *     that one, so it is enough that the own code can reach any thread, such as an idle worker.
   */
  HeapAnswer askOfStandstill(
      Hang hang, List<ThreadSample> mattering, boolean isKeptAlive, boolean inTest)
      throws IOException {
    // StandstillFinder has judged whether a tool's threads may help.
    ReachSearch search =
        search(
            sample -> hang.members().contains(sample) || sample.record.origin == CodeOwner.TOOL,
            /* carriersWait= */ true);
    search.fromRunningThreads();
    fromOutside(search, inTest);
    boolean isOwnCode = search.hasReachedCode(new OwnCode(hang.core()));
    if (isOwnCode) {
      search.fromStaticFields();
      for (ThreadSample sample : hang.core()) {
        if (graph.of(sample) == null && objectsOf(sample).isEmpty()) {
          search.wake(waiter(sample));
        }
      }
      search.fromWokenThreads();
    }
    Collection<ThreadSample> anyOf = isKeptAlive && isOwnCode ? hang.members() : mattering;
    // The detector confirms a standstill anew in each snapshot, so nothing is assumed here.
    return anyOf.stream().anyMatch(sample -> isReached(search, sample))
        ? HeapAnswer.noHang()
        : new HeapAnswer(hang.needed(), List.of());
  }

  /** Finds the fields that hold the objects. Two in fields of one name keep their hashes. */
  void nameObjects() throws IOException {
    Map<Integer, String> fields =
        FieldHolders.of(dump, subjects.stream().map(dump::numberOf).toList());
    Map<Integer, String> names = new HashMap<>();
    for (Object subject : subjects) {
      String field = fields.get(dump.numberOf(subject));
      int hash = System.identityHashCode(subject);
      if (field != null) {
        boolean isUnique = Collections.frequency(fields.values(), field) == 1;
        names.put(hash, isUnique ? field : field + "@" + Integer.toHexString(hash));
      }
    }
    HeapFindings.putFields(names);
  }

  long pauseNanos() {
    return dump.pauseNanos;
  }

  @Override
  public void close() {
    dump.close();
  }

  private static void fromEveryRoot(ReachSearch search) {
    search.fromRunningThreads();
    search.fromStaticFields();
    search.fromNativeCode();
    search.fromWokenThreads();
  }

  /**
   * Whether what only a test runner or a tool holds may yet be used. It may not while all their
   * threads that work for a test wait: the runner's next step then comes after the wait has ended.
   */
  private boolean mayRunnerCallProgram(ReachSearch search) {
    return !LongWaits.hasTests(graph)
        || graph.snapshot.samples().stream()
            .filter(sample -> worksForTest(sample.record))
            .anyMatch(
                it -> waiters.contains(it) ? isReached(search, it) : !Liveness.isRunnersWait(it));
  }

  private static boolean worksForTest(ThreadRecord thread) {
    TestRun test = thread.test();
    return thread.runsTests()
        || ((thread.isTestBody() || thread.origin == CodeOwner.TOOL)
            && test != null
            && test.isOpen());
  }

  /** A signal from the operating system is no way for a test to pass. */
  private static void fromOutside(ReachSearch search, boolean inTest) {
    search.fromNativeCode();
    search.fromFinalizers();
    if (!inTest) {
      search.fromSignalHandlers();
    }
    search.fromWokenThreads();
  }

  /** Leaves out each thread that was found, and asks again. */
  private WaitEvidence holders(
      ReachSearch search, ThreadSample sample, Reach nearest, long searches) {
    List<Holder> holders = new ArrayList<>();
    Set<Integer> found = new HashSet<>();
    for (Reach reach = nearest; reach != null; reach = search.reachOf(waiter(sample))) {
      boolean isThread = reach.root() == RootKind.THREAD;
      holders.add(new Holder(isThread ? nameOf(reach.thread()) : "", reach));
      if (!isThread || holders.size() > searches || holders.size() == MAX_HOLDERS) {
        return new WaitEvidence(holders, !isThread, null);
      }
      found.add(reach.thread());
      search.restart(found::contains);
      fromEveryRoot(search);
    }
    return new WaitEvidence(holders, true, null);
  }

  private HeapAnswer answer(ReachSearch search, Collection<ThreadSample> hung) {
    return hung.isEmpty()
        ? HeapAnswer.noHang()
        : new HeapAnswer(hung, waiters.stream().filter(it -> !isReached(search, it)).toList());
  }

  private ReachSearch search(Predicate<ThreadSample> waits, boolean carriersWait)
      throws IOException {
    List<ThreadRole> roles = new ArrayList<>();
    graph.snapshot.samples().forEach(sample -> roles.add(roleOf(sample, waits.test(sample))));
    // A carrier only does the work of its virtual thread, whose frames are in its own before JDK
    // 22.
    for (Thread carrier : carriers) {
      roles.add(new ThreadRole(dump.numberOf(carrier), carriersWait, List.of(), true));
    }
    return new ReachSearch(dump, roles, dump.numberOf(Thread.currentThread()));
  }

  private boolean isReached(ReachSearch search, ThreadSample sample) {
    return search.isReached(waiter(sample));
  }

  private ThreadRole waiter(ThreadSample sample) {
    return roleOf(sample, /* waits= */ true);
  }

  private ThreadRole roleOf(ThreadSample sample, boolean waits) {
    return new ThreadRole(
        dump.numberOf(sample.thread()),
        waits,
        objectsOf(sample).stream().map(dump::numberOf).toList(),
        sample.record.origin == CodeOwner.RUNNER || sample.record.runsTests());
  }

  private List<Object> objectsOf(ThreadSample sample) {
    return awaited.getOrDefault(sample, List.of());
  }

  /** Names come from the snapshot, so no text of the program's is read from the dump. */
  private String nameOf(int thread) {
    return graph.snapshot.samples().stream()
        .filter(sample -> dump.numberOf(sample.thread()) == thread)
        .map(ThreadSample::name)
        .findAny()
        .orElse("a new thread or a carrier");
  }
}
