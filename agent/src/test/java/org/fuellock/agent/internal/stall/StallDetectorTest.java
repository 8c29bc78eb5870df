package org.fuellock.agent.internal.stall;

import static org.fuellock.agent.internal.snapshot.FakeJvm.PROGRAM;
import static org.fuellock.agent.internal.snapshot.FakeJvm.thread;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.report.StallWarning;
import org.fuellock.agent.internal.snapshot.FakeJvm;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Which of the made-up threads are stalled, and what the warning about them says. */
class StallDetectorTest {
  private static final long LIMIT = TimeUnit.HOURS.toNanos(1);
  private static final String LATCH = "java.util.concurrent.CountDownLatch.await";
  private static final String TAKE = "java.util.concurrent.LinkedBlockingQueue.take";
  private static final String WORKER = "org.web.Worker.run";

  private final FakeJvm jvm = new FakeJvm();

  @BeforeAll
  static void loadTheUsersClass() {
    UserCode.note("com.shop.Cart", StallDetectorTest.class.getProtectionDomain());
  }

  @Test
  void aHandlerIsStalledOnlyAfterTheLimit() {
    ThreadSample handler = waits("web-1", LATCH, PROGRAM, WORKER);
    assertEquals(List.of(), after(LIMIT / 4).all());
    assertEquals(List.of(handler), after(LIMIT / 2).nearlyDue());
    assertEquals(List.of(handler), after(LIMIT).overdue());
  }

  @Test
  void threadsThatWaitForWorkAreNot() {
    waits("web-1", TAKE, WORKER);
    waits("evictor", "java.lang.Object.wait", "org.pool.Evictor.run");
    waits("acceptor", "java.net.ServerSocket.accept", PROGRAM);
    assertEquals(List.of(), after(LIMIT).all());
  }

  @Test
  void aLibrarysThreadThatWantsRoomInAQueueIs() {
    ThreadSample sender = waits("web-1", "java.util.concurrent.ArrayBlockingQueue.put", WORKER);
    assertEquals(List.of(sender), after(LIMIT).overdue());
  }

  @Test
  void aGroupIsBlamedOnlyIfAllOfItWaitsAtOneLine() {
    for (int i = 1; i <= 20; i++) {
      waits("web-" + i, "java.lang.Object.wait", "org.rx.Flow.block", PROGRAM, WORKER);
    }
    String warning = warning();
    assertEquals(
        "Stall warning: now, thread \"web-1\", like 19 more, waits in Flow.block() at"
            + " Cart.pay(Any.java:1); all 20 workers of the group \"web-*\" wait there.",
        warning.lines().findFirst().orElseThrow());
    assertEquals(1, warning.lines().filter(line -> line.startsWith("Thread ")).count(), warning);

    waits("web-21", TAKE, WORKER);
    assertFalse(warning().contains("workers of the group"), this::warning);
    assertTrue(warning().contains("see what the library needs"), this::warning);
  }

  @Test
  void aGroupIsNotBlamedIfItsWorkersWaitInDifferentWays() {
    waits("web-1", "java.lang.Object.wait", "org.log.Log.write", PROGRAM, WORKER);
    waits("web-2", LATCH, "org.log.Log.write", PROGRAM, WORKER);
    assertFalse(warning().contains("workers of the group"), this::warning);
  }

  @Test
  void aWorkerThatStalledLaterThanItsCallerLeads() {
    ThreadSample caller = waits("caller", LATCH, "com.shop.Shop.open");
    ThreadSample worker = waits("web-1", LATCH, PROGRAM, WORKER);
    Stall stall = new Stall(List.of(caller), List.of(worker), List.of(), List.of(), Set.of(), 0);
    String warning = new StallWarning(stall, caller, jvm.graph()).report("now").text();
    assertTrue(warning.startsWith("Stall warning: now, thread \"web-1\" waits"), warning);
    assertTrue(warning.contains(". Meanwhile thread \"caller\" waits"), warning);
  }

  private ThreadSample waits(String name, String... frames) {
    return jvm.put(thread(name), Thread.State.WAITING, null, frames);
  }

  private Stall after(long nanos) {
    return new StallDetector(name -> null).detect(jvm.graph(), System.nanoTime() + nanos, LIMIT);
  }

  private String warning() {
    return new StallWarning(after(LIMIT), null, jvm.graph()).report("now").text();
  }
}
