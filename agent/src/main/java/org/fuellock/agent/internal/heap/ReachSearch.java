package org.fuellock.agent.internal.heap;

import static org.fuellock.agent.internal.heap.ObjectIndex.NONE;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.fuellock.agent.internal.heap.DumpedClass.DumpedField;
import org.fuellock.agent.internal.heap.Reach.RootKind;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.jspecify.annotations.Nullable;

/**
 * Searches a dump for who could end which waits.
 *
 * <p>Java code can act only on an object that it can reach. So a waiting thread runs again only if
 * something else reaches what it waits on, or reaches the thread itself and interrupts it. Marking
 * starts from the roots that the caller names, one {@code from} method for each kind. A waiter that
 * is reached is taken to run, so its own stack is marked too. When that adds nothing more, no code
 * that can ever run has a path to the remaining waiters, and none can get one: a reference can only
 * be copied from where it already is. Go finds leaked goroutines in the same way.
 *
 * <p>{@link FieldRule} lists the references that are not followed. Each object is visited once.
 */
public final class ReachSearch {
  // Where a root came from, in the traversal. Thread n of the dump is FIRST_THREAD - n.
  private static final int STATIC_FIELD = -1;
  private static final int NATIVE_CODE = -2;
  private static final int UNLISTED = -3;
  private static final int FIRST_THREAD = -4;

  /** The JDK's lists of what it runs on a signal from the operating system. */
  private static final Set<String> SIGNAL_LISTS =
      Set.of("java.lang.ApplicationShutdownHooks", "jdk.internal.misc.Signal");

  /** The lists of finalizers and cleaners that no thread's stack leads to. */
  private static final Set<String> CLEAN_UP_LISTS =
      Set.of("java.lang.ref.Finalizer", "jdk.internal.ref.Cleaner");

  private final HeapGraph graph;
  private final Traversal traversal;
  private final HeapGraph.ReferenceVisitor follower = this::follow;
  private final int ownThread;
  private final Map<Integer, ThreadRole> roles = new HashMap<>();

  /** The waiters that each object would wake, and a bit for each of those objects. */
  private final Map<Integer, List<ThreadRole>> waiters = new HashMap<>();

  private final OffHeapLongs wakes;
  private final Set<Integer> withoutStack = new HashSet<>();

  // The rest is of one search, and restart() clears it.

  /** Has a bit for each object of which a reference was not followed. */
  private final OffHeapLongs cut;

  /** The entry in the traversal of each object that wakes a waiter, once it is reached. */
  private final Map<Integer, Integer> entries = new HashMap<>();

  private final Set<Integer> running = new HashSet<>();
  private final Queue<ThreadRole> woken = new ArrayDeque<>();
  private IntPredicate isLeftOut = thread -> false;
  private boolean isPastThreads;
  private boolean isInRunners;

  /** The entry that is being expanded, and its object. */
  private int entry;

  private int holder;

  /**
   * Prepares a search.
   *
   * @param ownThread the agent's thread, whose stack is no root
   */
  public ReachSearch(HeapDump dump, List<ThreadRole> roles, int ownThread) throws IOException {
    this(dump.graph, roles, ownThread);
  }

  ReachSearch(HeapGraph graph, List<ThreadRole> roles, int ownThread) throws IOException {
    this.graph = graph;
    this.ownThread = ownThread;
    // A class gets another entry each time that its static fields are roots: at most twice.
    this.traversal = new Traversal(graph, graph.size() + 2L * graph.classes.size());
    this.wakes = graph.folder.allocate(OffHeapLongs.lengthForBits(graph.size()));
    this.cut = graph.folder.allocate(OffHeapLongs.lengthForBits(graph.size()));
    graph.forEachThreadWithoutStack(withoutStack::add);
    roles.forEach(this::add);
  }

  private void add(ThreadRole role) {
    roles.put(role.thread(), role);
    if (role.waits()) {
      wakeBy(role.thread(), role);
      role.awaited().forEach(object -> wakeBy(object, role));
    }
  }

  private void wakeBy(int object, ThreadRole waiter) {
    wakes.setBit(object);
    waiters.computeIfAbsent(object, unused -> new ArrayList<>(1)).add(waiter);
  }

  /** Begins anew, as if the threads that pass could never run. */
  public void restart(IntPredicate leftOut) {
    traversal.clear();
    cut.clear();
    entries.clear();
    running.clear();
    woken.clear();
    isLeftOut = leftOut;
    isPastThreads = false;
  }

  /** Marks from every thread that does not wait, and from those that have begun or ended since. */
  public void fromRunningThreads() {
    graph.roots.forEachThread(this::runUnlessItWaits);
    withoutStack.forEach(this::runUnlessItWaits);
    for (int thread : roles.keySet()) {
      if (!isAlive(thread)) {
        run(thread);
      }
    }
    drain();
    isPastThreads = true;
  }

  /** Marks from all static fields, and from the classes themselves, which any code can name. */
  public void fromStaticFields() {
    fromStaticFieldsOf(FieldRule::followsStaticFieldsOf);
  }

  /** Marks from the shutdown hooks and the signal handlers. */
  public void fromSignalHandlers() {
    fromStaticFieldsOf(type -> type.isJdk && SIGNAL_LISTS.contains(type.name));
  }

  /** Marks from what native code holds, and so may call. */
  public void fromNativeCode() {
    graph.roots.forEachNativeReference(object -> reach(object, NATIVE_CODE));
    drain();
  }

  /** Marks from the finalizers. A {@code Cleaner} has a thread, which leads to its actions. */
  public void fromFinalizers() {
    fromStaticFieldsOf(type -> type.isJdk && CLEAN_UP_LISTS.contains(type.name));
  }

  /** Marks from the objects that are alive for a reason which the dump does not show. */
  public void fromUnlistedRoots() throws IOException {
    UnlistedRoots.forEach(graph, traversal, cut, object -> reach(object, UNLISTED));
    drain();
  }

  /**
   * Marks also through the objects and frames of test runners and build tools, which may yet call
   * what they hold. They do not wake a thread by holding it: a time limit is no way to pass.
   */
  public void fromRunnersAndTools() {
    isInRunners = true;
    for (int next = 0, end = traversal.size(); next < end; next++) {
      if (cut.hasBit(traversal.objectAt(next))) {
        expand(next);
      }
    }
    running.forEach(thread -> fromThread(thread, /* isRunners= */ false));
    drain();
    isInRunners = false;
  }

  /** Takes a waiter to be reached. */
  public void wake(ThreadRole waiter) {
    reach(waiter.thread(), UNLISTED);
    drain();
  }

  /** Marks from each waiter that has been reached, and so on. Call this last. */
  public void fromWokenThreads() {
    while (!woken.isEmpty()) {
      for (ThreadRole role = woken.poll(); role != null; role = woken.poll()) {
        run(role.thread());
      }
      drain();
    }
  }

  /** Whether that waiter may run again. */
  public boolean isReached(ThreadRole waiter) {
    return entries.containsKey(waiter.thread())
        || waiter.awaited().stream().anyMatch(entries::containsKey);
  }

  /** Returns the shortest path by which a waiter was reached, or null if it was not. */
  public @Nullable Reach reachOf(ThreadRole waiter) {
    int last = firstEntryOf(waiter);
    if (last == NONE) {
      return null;
    }
    int source = traversal.rootOf(last);
    RootKind root =
        switch (source) {
          case STATIC_FIELD -> RootKind.STATIC_FIELD;
          case NATIVE_CODE -> RootKind.NATIVE_CODE;
          case UNLISTED -> RootKind.UNLISTED;
          default -> RootKind.THREAD;
        };
    return new Reach(
        root,
        root == RootKind.THREAD ? FIRST_THREAD - source : NONE,
        PathNames.of(graph, traversal, last),
        traversal.objectAt(last) == waiter.thread());
  }

  /** Whether a class of the program that passes has been reached, or one of its instances. */
  public boolean hasReachedCode(Predicate<String> className) {
    Set<DumpedClass> seen = new HashSet<>();
    for (int i = 0; i < traversal.size(); i++) {
      int object = traversal.objectAt(i);
      DumpedClass type =
          graph.isClass(object) ? graph.classes.nameOnly(object) : graph.classOf(object);
      if (seen.add(type) && type.owner() == CodeOwner.PROGRAM && className.test(type.name)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns a thread that can run, and whose stack may hold more than the dump shows: it is
   * missing, or it passes the test. Returns -1 if there is none.
   */
  public int findThreadThatMayHide(Predicate<List<DumpedFrame>> mayHide) {
    for (int thread : running) {
      if (withoutStack.contains(thread)
          || (graph.roots.hasStack(thread) && mayHide.test(graph.roots.stackOf(thread)))) {
        return thread;
      }
    }
    return NONE;
  }

  /** Prefers what it waits on to the thread, unless only a woken thread led to that. */
  private int firstEntryOf(ThreadRole waiter) {
    int first = NONE;
    for (int object : waiter.awaited()) {
      int found = entries.getOrDefault(object, NONE);
      first = found != NONE && (first == NONE || found < first) ? found : first;
    }
    int thread = entries.getOrDefault(waiter.thread(), NONE);
    boolean isLater = thread != NONE && first > thread;
    return first == NONE || (isLater && isWaiter(FIRST_THREAD - traversal.rootOf(first)))
        ? thread
        : first;
  }

  private boolean isWaiter(int thread) {
    ThreadRole role = roles.get(thread);
    return role != null && role.waits();
  }

  private void runUnlessItWaits(int thread) {
    if (!isWaiter(thread)) {
      run(thread);
    }
  }

  private void run(int thread) {
    if (thread != ownThread && !isLeftOut.test(thread) && running.add(thread)) {
      ThreadRole role = roles.get(thread);
      reach(thread, FIRST_THREAD - thread);
      fromThread(thread, role != null && role.isRunners());
    }
  }

  private void fromThread(int thread, boolean isRunners) {
    int source = FIRST_THREAD - thread;
    graph.forEachReference(
        thread,
        (field, target) -> {
          FieldRule rule = field == null ? FieldRule.CUT : field.rule();
          if ((rule == FieldRule.THREAD_LOCALS || (rule == FieldRule.THREAD_STATE && !isRunners))
              && !isRunnersHoldOnThread(field, target)) {
            reach(target, source);
          }
        });
    if (graph.roots.hasStack(thread)) {
      boolean[] counts = graph.roots.actsForProgram(thread, !isRunners);
      graph.roots.forEachOnStack(
          thread,
          (object, depth) -> {
            if ((isInRunners || depth < 0 || depth >= counts.length || counts[depth])
                && !isRunnersHoldOnThread(null, object)) {
              reach(object, source);
            }
          });
    }
  }

  private boolean isRunnersHoldOnThread(@Nullable DumpedField field, int target) {
    return isInRunners
        && target != NONE
        && wakes.hasBit(target)
        && isWaiter(target)
        && (field == null || field.declarer().owner() != CodeOwner.PROGRAM);
  }

  private void fromStaticFieldsOf(Predicate<DumpedClass> counts) {
    ClassTable classes = graph.classes;
    for (int place = 0; place < classes.size(); place++) {
      int type = classes.objectAt(place);
      if (counts.test(classes.nameOnly(type))) {
        int added = reach(type, STATIC_FIELD);
        int source = added != NONE ? added : traversal.addAgain(type, STATIC_FIELD);
        classes.forEachStaticField(type, (name, value) -> reach(value, source));
      }
    }
    drain();
  }

  private void drain() {
    traversal.drain(this::expand);
  }

  private void expand(int next) {
    entry = next;
    holder = traversal.objectAt(next);
    graph.forEachReference(holder, follower);
  }

  private void follow(@Nullable DumpedField field, int target) {
    if ((field == null || field.rule() == FieldRule.FOLLOW || follows(field.rule(), target))
        && !isRunnersHoldOnThread(field, target)) {
      reach(target, entry);
    } else {
      cut.setBit(holder);
    }
  }

  /** A thread that is yet to be started, as a shutdown hook is, is an object like any other. */
  private boolean follows(FieldRule rule, int target) {
    return switch (rule) {
      case FOLLOW -> true;
      case CUT -> false;
      case RUNNERS -> isInRunners;
      case THREAD_STATE, THREAD_LOCALS -> !isAlive(holder);
      case REFERENT ->
          FieldRule.followsReferent(graph.classOf(holder), graph.classOf(target), isPastThreads);
      case CLEAN_UP -> FieldRule.followsCleanUp(graph.classOf(target));
    };
  }

  private boolean isAlive(int thread) {
    return graph.roots.hasStack(thread) || withoutStack.contains(thread);
  }

  private int reach(int object, int source) {
    int added = traversal.add(object, source);
    if (added != NONE && wakes.hasBit(object)) {
      entries.put(object, added);
      woken.addAll(waiters.getOrDefault(object, List.of()));
    }
    return added;
  }
}
