package org.fuellock.agent.internal.lockorder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.lockorder.LockOrderGraph.Inversion;
import org.fuellock.agent.internal.record.HeldLock;
import org.fuellock.agent.internal.record.HeldLock.HoldType;
import org.fuellock.agent.internal.record.HeldLocks;
import org.fuellock.agent.internal.report.ObjectNames;
import org.junit.jupiter.api.Test;

/** The lock order, given made-up nestings. */
class LockOrderGraphTest {
  private static final String SITE = "com.shop.Cart.pay(Cart.java:1)";

  private final LockOrderGraph graph = new LockOrderGraph(new CheckedLockReader());
  private final Object a = new Object();
  private final Object b = new Object();
  private final Object c = new Object();
  private final ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();

  @Test
  void oppositeNestingsAreAnInversionThatShowsBoth() {
    assertNull(nest(a, b));
    assertNull(nest(a, b));

    Inversion inversion = nest(b, a);
    assertEquals(ObjectNames.ofMonitor(b), inversion.edge().had().name());
    assertEquals(
        List.of(ObjectNames.ofMonitor(a)),
        inversion.opposite().stream().map(edge -> edge.had().name()).toList());
  }

  @Test
  void aCycleMayBeLongerThanTwo() {
    assertNull(nest(a, b));
    assertNull(nest(b, c));

    assertEquals(3, nest(c, a).cycle().size());
  }

  @Test
  void aGuardLockExcusesACycleUntilItIsLeftOut() {
    assertNull(nest(c, a, b));
    assertNull(nest(c, b, a));

    assertNotNull(nest(a, b));
  }

  @Test
  void twoReadsNeverMeetButAReadAndAWriteDo() {
    assertNull(nest(readWrite.readLock(), a));
    assertNull(nest(a, readWrite.readLock()));

    assertNotNull(nest(a, readWrite.writeLock()));
  }

  @Test
  void aReadLockGuardsOnlyAgainstWriters() {
    assertNull(nest(readWrite.readLock(), a, b));
    assertNull(nest(readWrite.writeLock(), b, a));

    assertNotNull(nest(readWrite.readLock(), b, a));
  }

  @Test
  void aSiteIsSampledAfter1024NestingsButStillChecked() {
    List<Object> inner = Stream.generate(Object::new).limit(2048).toList();
    inner.forEach(lock -> assertNull(nest(a, lock)));

    List<Boolean> found = inner.stream().map(lock -> nest(lock, a) != null).toList();
    assertEquals(Collections.nCopies(1024, true), found.subList(0, 1024));
    assertEquals(512, Collections.frequency(found.subList(1024, 2048), true));
  }

  /** Takes the locks from the outside in, and returns the first inversion. */
  private Inversion nest(Object... locks) {
    HeldLocks holds = new HeldLocks();
    List<Inversion> found = new ArrayList<>();
    take(List.of(locks), holds, found);
    return found.stream().filter(Objects::nonNull).findFirst().orElse(null);
  }

  private void take(List<Object> locks, HeldLocks holds, List<Inversion> found) {
    if (holds.size() == locks.size()) {
      return;
    }
    Object next = locks.get(holds.size());
    if (next instanceof Lock lock) {
      lock.lock();
      order(holds, holds.push(JdkLocks.syncOf(lock), HoldType.LOCK, SITE), found);
      take(locks, holds, found);
      lock.unlock();
    } else {
      synchronized (next) {
        order(holds, holds.push(next, HoldType.MONITOR, SITE), found);
        take(locks, holds, found);
      }
    }
  }

  private void order(HeldLocks holds, HeldLock inner, List<Inversion> found) {
    for (int i = holds.size() - 2; i >= 0; i--) {
      if (graph.filter.passes(holds, holds.get(i), inner)) {
        found.add(graph.add(holds, holds.get(i), inner, new LockOrderGraph.InnerStack()));
      }
    }
  }
}
