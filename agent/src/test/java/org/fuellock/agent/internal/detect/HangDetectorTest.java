package org.fuellock.agent.internal.detect;

import static org.fuellock.agent.internal.snapshot.FakeJvm.thread;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.fuellock.agent.internal.record.FakeRecords;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.FakeJvm;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.junit.jupiter.api.Test;

/** Which made-up snapshots are hangs, and when they are confirmed. */
class HangDetectorTest {
  private final FakeJvm jvm = new FakeJvm();
  private final HangDetector detector = new HangDetector();
  private final ThreadRecord a = thread("a");
  private final ThreadRecord b = thread("b");
  private final ThreadRecord c = thread("c");

  @Test
  void aCycleIsAHangInItsSecondSnapshotWhateverElseRuns() {
    List<ThreadSample> cycle = List.of(jvm.awaitsLock(a, b), jvm.joins(b, a));
    jvm.runs(c);

    assertEquals(List.of(), detect());
    assertTrue(detector.isUndecided());
    Hang hang = only(detect());
    assertFalse(hang.isStandstill());
    assertEquals(cycle, hang.core());
  }

  @Test
  void aThreadThatRanBetweenTheSnapshotsPutsTheHangOff() {
    jvm.awaitsLock(a, b);
    jvm.awaitsLock(b, a);
    jvm.runs(c);
    detect();

    jvm.awaitsLock(b, a);
    assertEquals(List.of(), detect());
    assertEquals(2, only(detect()).core().size());
  }

  @Test
  void aThreadThatArrivesBehindACycleDoesNotPutItOffAndJoinsItLater() {
    jvm.runs(thread("heartbeat"));
    jvm.awaitsLock(a, b);
    jvm.awaitsLock(b, a);
    detect();

    ThreadSample late = jvm.joins(c, a);
    assertFalse(only(detect()).members().contains(late));
    Hang hang = only(detect());
    assertTrue(hang.members().contains(late));
    assertFalse(hang.needed().contains(late));
  }

  @Test
  void aChainThatEndsInARunningThreadIsNoHang() {
    jvm.joins(a, b);
    jvm.awaitsLock(b, c);
    jvm.runs(c);

    assertEquals(List.of(), detectTwice());
  }

  @Test
  void aWakeUpOnItsWayBreaksACycle() {
    jvm.joins(a, b);
    FakeJvm.woken(jvm.awaitsLock(b, a));

    assertEquals(List.of(), detectTwice());
  }

  @Test
  void aWaitForAHolderThatHasEndedIsAHang() {
    ThreadSample waiter = jvm.awaitsLock(a, b);
    jvm.runs(c);

    assertEquals(List.of(waiter), only(detectTwice()).core());
    assertTrue(jvm.graph().of(waiter).isAbandoned());
  }

  @Test
  void anInterruptibleCycleHangsOnlyOnceNobodyCanInterruptIt() {
    FakeRecords.askInterruptibly(a);
    jvm.awaitsLock(a, b);
    jvm.awaitsLock(b, a);
    jvm.runs(c);
    assertEquals(List.of(), detectTwice());

    jvm.awaitsLatch(c);
    assertTrue(only(detectTwice()).isStandstill());
  }

  @Test
  void aCycleOfCheckedLocksIsLeftToCheckedMode() {
    jvm.awaitsCheckedLock(a, b);
    jvm.awaitsCheckedLock(b, a);
    assertEquals(List.of(), detectTwice());

    jvm.runs(c);
    jvm.awaitsLock(b, a);
    assertEquals(2, only(detectTwice()).core().size());
  }

  @Test
  void aLatchHangsOnlyWhenEveryThreadWaits() {
    ThreadSample waiter = jvm.awaitsLatch(a);
    jvm.put(b, Thread.State.TIMED_WAITING, null, "java.lang.Thread.sleep", FakeJvm.PROGRAM);
    assertEquals(List.of(), detectTwice());

    ThreadSample joiner = jvm.joins(b, a);
    Hang hang = only(detectTwice());
    assertTrue(hang.isStandstill());
    assertEquals(List.of(waiter, joiner), hang.core());
  }

  @Test
  void aSnapshotThatMayMissAThreadShowsNoStandstill() {
    jvm.awaitsLatch(a);
    detector.detect(jvm.graph(/* complete= */ false));

    assertEquals(List.of(), detector.detect(jvm.graph(/* complete= */ false)));
    assertTrue(only(detectTwice()).isStandstill());
  }

  private List<Hang> detect() {
    return detector.detect(jvm.graph());
  }

  private List<Hang> detectTwice() {
    detect();
    return detect();
  }

  private static Hang only(List<Hang> hangs) {
    assertEquals(1, hangs.size(), hangs::toString);
    return hangs.get(0);
  }
}
