package org.fuellock.ghost.internal.waits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.fuellock.ghost.internal.report.Findings.Blocked;
import org.junit.jupiter.api.Test;

/** Waits with several debtors, on threads that are only data. */
class KnotTest {
  private final Stub writer = new Stub();
  private final Stub first = new Stub();
  private final Stub second = new Stub();

  @Test
  void oneStuckReaderIsEnoughToHoldAWriterUp() {
    writer.awaitAll(first, second);
    assertNull(writer.examine());
    second.awaitAll(writer);
    assertEquals(List.of(writer, second), writer.examine().waits());
  }

  @Test
  void oneFreeWorkerIsEnoughToRunATask() {
    writer.awaitAny(first, second);
    second.awaitAll(writer);
    assertNull(writer.examine());
    first.awaitAny(first, second);
    assertEquals(List.of(writer, first, second), writer.examine().waits());
  }

  @Test
  void waitingForAMemberDoesNotMakeOne() {
    first.awaitAll(second);
    second.awaitAll(first);
    writer.awaitAll(first);
    assertNull(writer.examine());
    assertNotNull(first.examine());
  }

  @Test
  void inexactWaitIsOnlySuspectedAndHidesNoKnotThatIsCertainWithoutIt() {
    writer.awaitAll(first, second);
    first.awaitAll(writer);
    second.awaitAll(writer);
    second.exact = false;
    assertEquals(List.of(writer, first), writer.examine().waits());
    first.over = true;
    assertNull(writer.examine());
    assertTrue(writer.isSuspected());
  }

  @Test
  void agreesWithRunningWhoeverCanRun() {
    int knots = 0;
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      List<Stub> all = Stream.generate(Stub::new).limit(6).toList();
      for (Stub stub : all.subList(0, 4)) {
        stub.debtors = random.ints(1 + random.nextInt(3), 0, 6).<Waiter>mapToObj(all::get).toList();
        stub.any = random.nextBoolean();
      }
      Set<Waiter> done = new HashSet<>(all.subList(4, 6));
      for (int round = 0; round < 4; round++) {
        all.stream().filter(stub -> stub.canRunAfter(done)).toList().forEach(done::add);
      }
      List<Stub> members = all.stream().filter(stub -> stub.examine() != null).toList();
      assertTrue(Collections.disjoint(members, done), "seed " + seed);
      assertEquals(done.size() == all.size(), members.isEmpty(), "seed " + seed);
      knots += members.isEmpty() ? 0 : 1;
    }
    assertTrue(200 < knots && knots < 1800, knots + " knots");
  }

  /** A thread that is its own wait. */
  private static final class Stub extends Waiter implements Wait {
    private List<Waiter> debtors = List.of();
    private boolean any;
    private boolean exact = true;
    private boolean over;

    void awaitAll(Waiter... others) {
      debtors = List.of(others);
    }

    void awaitAny(Waiter... others) {
      awaitAll(others);
      any = true;
    }

    boolean canRunAfter(Set<Waiter> done) {
      return any ? debtors.stream().anyMatch(done::contains) : done.containsAll(debtors);
    }

    @Override
    protected Wait look(Waiter examined) {
      return debtors.isEmpty() ? null : this;
    }

    @Override
    public Waiter waiter() {
      return this;
    }

    @Override
    public List<Waiter> debtors() {
      return debtors;
    }

    @Override
    public boolean needsOnlyOne() {
      return any;
    }

    @Override
    public boolean isExact() {
      return exact;
    }

    @Override
    public long turns() {
      return 0;
    }

    @Override
    public boolean isOver() {
      return over;
    }

    @Override
    public boolean isSameAs(Wait other) {
      return this == other;
    }

    @Override
    public Blocked finding() {
      throw new UnsupportedOperationException();
    }
  }
}
