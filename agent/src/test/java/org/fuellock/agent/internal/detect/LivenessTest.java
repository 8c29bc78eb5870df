package org.fuellock.agent.internal.detect;

import static java.lang.Thread.State.BLOCKED;
import static java.lang.Thread.State.RUNNABLE;
import static java.lang.Thread.State.TIMED_WAITING;
import static java.lang.Thread.State.WAITING;
import static org.fuellock.agent.internal.snapshot.FakeJvm.PROGRAM;
import static org.fuellock.agent.internal.snapshot.FakeJvm.thread;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.record.FakeRecords;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.FakeJvm;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.junit.jupiter.api.Test;

/** Which made-up threads can run again by themselves. */
class LivenessTest {
  private final FakeJvm jvm = new FakeJvm();
  private final ThreadRecord subject = thread("subject");

  @Test
  void aThreadThatRunsSleepsOrWaitsForAProcessIsLive() {
    assertIs(Liveness.LIVE, jvm.runs(subject));
    assertIs(
        Liveness.LIVE, jvm.put(subject, TIMED_WAITING, null, "java.lang.Thread.sleep", PROGRAM));
    assertIs(
        Liveness.LIVE, jvm.put(subject, WAITING, null, "java.lang.ProcessImpl.waitFor", PROGRAM));
  }

  @Test
  void anUntimedWaitIsLiveOnlyOnceItIsWoken() {
    assertIs(Liveness.WAITING, jvm.awaitsLatch(subject));
    assertIs(Liveness.LIVE, FakeJvm.woken(jvm.awaitsLatch(subject)));
  }

  @Test
  void aPendingInterruptMakesAWaitLive() {
    subject.thread.interrupt();

    assertIs(Liveness.LIVE, jvm.awaitsLatch(subject));
  }

  @Test
  void aMonitorWithNoKnownHolderMayBeFree() {
    assertIs(Liveness.LIVE, jvm.put(subject, BLOCKED, null, PROGRAM));
  }

  @Test
  void aWorkerIsIdleUntilATaskIsQueued() {
    ThreadPoolExecutor pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(1);
    FakeRecords.workFor(subject, pool);
    ThreadSample worker =
        jvm.put(subject, WAITING, new Object(), "java.util.concurrent.ThreadPoolExecutor.getTask");
    assertIs(Liveness.IDLE, worker);

    pool.getQueue().add(() -> {});
    assertIs(Liveness.LIVE, worker);
  }

  @Test
  void aTimerIsIdleOnlyWithNothingScheduled() {
    String[] stack = {"java.lang.Object.wait", "java.util.TimerThread.mainLoop"};

    assertIs(Liveness.IDLE, jvm.put(subject, WAITING, null, stack));
    assertIs(Liveness.LIVE, jvm.put(subject, TIMED_WAITING, null, stack));
  }

  @Test
  void aThreadOfTheJvmCountsOnlyWhileItRunsTheProgramsCode() {
    ThreadRecord finalizer = FakeRecords.of("finalizer", CodeOwner.JDK);

    assertIs(Liveness.IGNORED, jvm.put(finalizer, RUNNABLE, null, "java.lang.ref.Finalizer.run"));
    assertIs(Liveness.LIVE, jvm.runs(finalizer));
  }

  @Test
  void aRunnersOwnTimeLimitDoesNotKeepTheProgramLive() {
    ThreadRecord runner = FakeRecords.of("runner", CodeOwner.RUNNER);
    String get = "java.util.concurrent.FutureTask.get";

    assertIs(
        Liveness.IDLE,
        jvm.put(runner, TIMED_WAITING, null, get, "org.junit.jupiter.engine.Timeout.proceed"));
    assertIs(Liveness.LIVE, jvm.put(runner, TIMED_WAITING, null, get, PROGRAM));
  }

  private void assertIs(Liveness expected, ThreadSample sample) {
    assertEquals(expected, Liveness.of(sample, jvm.graph()));
  }
}
