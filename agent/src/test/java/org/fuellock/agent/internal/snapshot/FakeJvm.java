package org.fuellock.agent.internal.snapshot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkMonitors.MonitorState;
import org.fuellock.agent.internal.jdk.JdkReflection;
import org.fuellock.agent.internal.record.FakeRecords;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/** Made-up snapshots of threads that never run. A thread keeps its sample until it gets another. */
public final class FakeJvm {
  public static final String PROGRAM = "com.shop.Cart.pay";

  private final Map<Long, ThreadSample> samples = new LinkedHashMap<>();

  public static ThreadRecord thread(String name) {
    return FakeRecords.of(name, CodeOwner.PROGRAM);
  }

  /** Puts the thread in a state, with frames such as {@link #PROGRAM}, innermost first. */
  public ThreadSample put(
      ThreadRecord record, Thread.State state, Object blocker, String... frames) {
    ThreadSample sample = new ThreadSample(record, state, blocker, 0, 0, null);
    sample.stack = Stream.of(frames).map(FakeJvm::frame).toList();
    sample.monitors = new MonitorState(null, List.of());
    sample.settled = true;
    samples.put(record.id, sample);
    return sample;
  }

  public ThreadSample runs(ThreadRecord record) {
    return put(record, Thread.State.RUNNABLE, null, PROGRAM);
  }

  public ThreadSample awaitsLatch(ThreadRecord record) {
    String await = "java.util.concurrent.CountDownLatch.await";
    return put(
        record, Thread.State.WAITING, JdkLocks.syncOf(new CountDownLatch(1)), await, PROGRAM);
  }

  public ThreadSample joins(ThreadRecord record, ThreadRecord other) {
    FakeRecords.join(record, other.thread);
    return put(record, Thread.State.WAITING, null, "java.lang.Object.wait", PROGRAM);
  }

  /** Parks it on a new {@code ReentrantLock} that the holder owns. */
  public ThreadSample awaitsLock(ThreadRecord record, ThreadRecord holder) {
    Object sync = JdkLocks.syncOf(new ReentrantLock());
    JdkReflection.call(
        AbstractOwnableSynchronizer.class, sync, "setExclusiveOwnerThread", holder.thread);
    return put(record, Thread.State.WAITING, sync, PROGRAM);
  }

  /** Has it wait for one of Fuellock's locks, in checked mode. */
  public ThreadSample awaitsCheckedLock(ThreadRecord record, ThreadRecord holder) {
    ThreadSample sample = put(record, Thread.State.TIMED_WAITING, null, PROGRAM);
    sample.checked =
        new CheckedWait(
            record, holder.id, holder.thread.getName(), true, 0, true, "lock \"stock\"", "");
    return sample;
  }

  /** Marks it as unparked, but not yet scheduled. */
  public static ThreadSample woken(ThreadSample sample) {
    sample.woken = true;
    return sample;
  }

  public WaitForGraph graph() {
    return graph(/* complete= */ true);
  }

  public WaitForGraph graph(boolean complete) {
    return new WaitForGraph(new JvmSnapshot(new LinkedHashMap<>(samples), 0, complete, null));
  }

  public static StackTraceElement frame(String name) {
    int dot = name.lastIndexOf('.');
    String module = name.startsWith("java.") ? "java.base" : null;
    return new StackTraceElement(
        null, module, null, name.substring(0, dot), name.substring(dot + 1), "Any.java", 1);
  }
}
