package org.fuellock.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.fuellock.programs.Kit.start;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.fuellock.locks.ReentrantCohortLock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.suite.api.SelectClasses;
import org.mockito.Mockito;

/** A user's tests, some of which hang. It prints a line for each result. */
public final class Suite {
  private Suite() {}

  /** Takes the simple names of the classes to run. */
  public static void main(String[] args) {
    var request = LauncherDiscoveryRequestBuilder.request();
    for (String name : args) {
      request.selectors(selectClass(Suite.class.getName() + "$" + name));
    }
    TestExecutionListener printer =
        new TestExecutionListener() {
          @Override
          public void executionFinished(TestIdentifier test, TestExecutionResult result) {
            String outcome = result.getThrowable().map(Suite::describe).orElse("passed");
            System.out.println(test.getDisplayName().replace("()", "") + ": " + outcome);
          }
        };
    LauncherFactory.create().execute(request.build(), printer);
    System.exit(0);
  }

  private static String describe(Throwable thrown) {
    String text =
        thrown.getClass().getSimpleName()
            + " "
            + String.valueOf(thrown.getMessage()).lines().findFirst().orElse("");
    for (Throwable suppressed : thrown.getSuppressed()) {
      text += " + " + describe(suppressed);
    }
    return text;
  }

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Mixed {
    static final ReentrantLock SHARED = new ReentrantLock();
    static final CompletableFuture<Thread> HELPER = new CompletableFuture<>();

    @Test
    void a_latch() throws Exception {
      new CountDownLatch(1).await();
    }

    @Test
    void b_lockCycle() {
      ReentrantLock other = new ReentrantLock();
      Runnable meet = new Phaser(2)::arriveAndAwaitAdvance;
      HELPER.complete(start("helper", () -> nest(other, meet, SHARED)));
      nest(SHARED, meet, other);
    }

    @Test
    void c_theLockAndTheHelperAreFree() throws Exception {
      HELPER.get().join();
      SHARED.lock();
      Thread next = start("next", () -> nest(SHARED, () -> {}, SHARED));
      Kit.until(() -> SHARED.hasQueuedThread(next));
      SHARED.unlock();
      next.join();
    }

    @Test
    void d_uninterruptibleJoin() {
      new CompletableFuture<>().join();
    }

    @Test
    void e_joinsAMonitorCycle() throws Exception {
      monitorCycle().join();
    }

    @Test
    void f_leavesStuckThreadsBehind() {
      start("left over", () -> new CountDownLatch(1).await());
    }

    @Test
    void g_slowButPasses() throws Exception {
      start("slow", Kit::pause).join();
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void h_hangsUnderALongTimeout() {
      new Semaphore(0).acquireUninterruptibly();
    }

    @Test
    void i_expectsATimeout() {
      assertThrows(
          AssertionError.class,
          () ->
              assertTimeoutPreemptively(
                  Duration.ofMillis(Kit.A_WHILE_MILLIS), () -> new CountDownLatch(1).await()));
    }

    @Test
    @Timeout(value = 500, unit = MILLISECONDS)
    void j_timesOut() throws Exception {
      Thread sleeper = start("sleeper", () -> Thread.sleep(Long.MAX_VALUE));
      try {
        sleeper.join();
      } finally {
        sleeper.interrupt();
      }
    }
  }

  /** The first test leaves a timer running, as a cached application context does. */
  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class BesideAHousekeeper {
    private static final Lock CHECKED = new ReentrantCohortLock();

    private final CountDownLatch inTheInstance = new CountDownLatch(1);

    @Test
    void a_leavesATimerAndAWaitingHelper() {
      Kit.heartbeat();
      start("left over", Unreachable::awaitsADroppedReply);
      Mockito.mock(Runnable.class).run();
      nest(CHECKED, () -> {}, CHECKED);
    }

    @Test
    void b_forgetsALatch() throws Exception {
      inTheInstance.await();
    }

    @Test
    void c_waitsLongAndPasses() throws Exception {
      CountDownLatch done = new CountDownLatch(1);
      CompletableFuture.delayedExecutor(3600, MILLISECONDS).execute(done::countDown);
      done.await();
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void d_joinsUnderALongTimeout() {
      new CompletableFuture<>().join();
    }
  }

  /** Until the producer starts, only the runner and the consumer have the instance. */
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  @Execution(ExecutionMode.CONCURRENT)
  static class ShareTheirInstance {
    private static final CountDownLatch LOSER_HAS_FAILED = new CountDownLatch(1);

    @RegisterExtension
    static final BeforeEachCallback SLOW_SET_UP =
        context -> {
          boolean isSlow = context.getDisplayName().equals("producer()");
          context = null; // It leads to the instance.
          Kit.until(() -> !isSlow || LOSER_HAS_FAILED.getCount() == 0);
        };

    private final CountDownLatch ready = new CountDownLatch(1);

    @Test
    void consumer() throws Exception {
      ready.await();
    }

    @Test
    void producer() {
      ready.countDown();
    }

    @Test
    void loser() throws Exception {
      Kit.heartbeat();
      try {
        new CountDownLatch(1).await();
      } finally {
        LOSER_HAS_FAILED.countDown();
      }
    }
  }

  /** Each test goes on only once all four have started. */
  static class Together {
    static final CyclicBarrier ALL = new CyclicBarrier(4);
    static final ReentrantLock SHARED = new ReentrantLock();
    static final CountDownLatch HELD = new CountDownLatch(1);

    @Test
    void hangsWithTheLock() throws Exception {
      ALL.await();
      nest(
          SHARED,
          Kit.unchecked(
              () -> {
                HELD.countDown();
                new CountDownLatch(1).await();
              }),
          SHARED);
    }

    @Test
    void needsTheLock() throws Exception {
      ALL.await();
      HELD.await();
      nest(SHARED, () -> {}, SHARED);
    }

    @Test
    void starves() throws Exception {
      ALL.await();
      ExecutorService pool = Kit.daemonPool(1);
      pool.submit(() -> pool.submit(() -> {}).get()).get();
    }

    @Test
    void isSlow() throws Exception {
      ALL.await();
      Kit.pause();
    }
  }

  /** For a run with fuel, in which an inversion throws. */
  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Strict {
    static final Object A = new Object();
    static final ReentrantLock B = new ReentrantLock();
    static volatile boolean never;

    static volatile boolean asked;
    static Thread service;

    @BeforeAll
    static void startService() {
      Kit.Body serve =
          () -> {
            while (!asked) {
              Thread.sleep(5);
            }
          };
      service = Kit.daemon(Kit.unchecked(serve));
      service.start();
    }

    @Test
    void a_spins() {
      while (!never) {}
    }

    @Test
    void b_pollsAndSwallowsInterrupts() {
      while (!never) {
        try {
          Thread.sleep(5);
        } catch (InterruptedException e) {
          // Tries again.
        }
      }
    }

    @Test
    void c_catchesEverything() {
      Endless.catchesEverything();
    }

    @Test
    void d_loopsOnAnotherThread() throws Exception {
      start("looper", Endless::evictsNothing).join();
    }

    @Test
    void e_inverts() {
      Orders.nest(A, B);
      Orders.nest(B, A);
    }

    @Test
    void f_invertsWhereNobodyLooks() throws Exception {
      Object other = new Object();
      Orders.nest(B, other);
      start("inverter", () -> Orders.nest(other, B)).join();
    }

    @Test
    void g_hasItsOwnFuelAndTheLocksAreFree() throws Exception {
      Thread.sleep(90);
      assertTrue(service.isAlive());
      start("user", () -> Orders.nest(A, B)).join();
    }
  }

  static class Light {
    @Test
    void small() throws Exception {
      Thread.sleep(1);
    }

    @Test
    void large() throws Exception {
      Thread.sleep(7);
    }
  }

  static class BrokenSetUp {
    @BeforeAll
    static void connect() throws Exception {
      new SynchronousQueue<>().take();
    }

    @Test
    void neverRuns() {}
  }

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class LeftOverCycle {
    @Test
    void a_leavesACycleBehind() throws Exception {
      monitorCycle();
    }

    @Test
    void b_runsWhileThatIsFound() throws Exception {
      Kit.pause();
    }
  }

  static class Unfreeable {
    @Test
    void blockedOnAMonitor() {
      Object a = new Object();
      Object b = new Object();
      Runnable meet = new Phaser(2)::arriveAndAwaitAdvance;
      start("other", () -> enter(b, meet, a));
      enter(a, meet, b);
    }
  }

  @org.junit.platform.suite.api.Suite
  @SelectClasses(InnerSuite.class)
  static class OuterSuite {}

  @org.junit.platform.suite.api.Suite
  @SelectClasses({Light.class, Swallowing.class})
  static class InnerSuite {}

  static class Swallowing {
    @Test
    void swallowsItsInterrupt() {
      Kit.unchecked(new CountDownLatch(1)::await).run();
    }

    @AfterAll
    static void soDoesItsCleanUp() {
      Kit.unchecked(new CountDownLatch(1)::await).run();
    }
  }

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class BlockedHelpers {
    static final ReentrantLock ABANDONED = new ReentrantLock();
    static final Thread HELPER = Kit.daemon(ABANDONED::lock);

    @Test
    void a_leavesAHelperBlocked() throws Exception {
      start("holder", ABANDONED::lock).join();
      HELPER.start();
      HELPER.join(Kit.A_WHILE_MILLIS);
      assertTrue(HELPER.isAlive());
    }

    @Test
    void b_findsItStillBlocked() throws Exception {
      HELPER.join(Kit.A_WHILE_MILLIS);
      assertTrue(HELPER.isAlive());
    }

    @Test
    void c_waitsForIt() throws Exception {
      HELPER.join();
    }

    @Test
    void d_startsACycle() throws Exception {
      monitorCycle().join(30_000);
    }
  }

  public static class Vintage {
    @org.junit.Test
    public void oldHang() throws Exception {
      ExecutorService pool = Kit.daemonPool(1);
      pool.submit(() -> pool.submit(() -> {}).get()).get();
    }

    @org.junit.Test(timeout = 60_000)
    public void oldHangUnderATimeout() throws Exception {
      new CountDownLatch(1).await();
    }

    @org.junit.Test
    public void oldPass() throws Exception {
      start("quick", () -> {}).join();
    }
  }

  private static Thread monitorCycle() {
    Object a = new Object();
    Object b = new Object();
    Runnable meet = new Phaser(2)::arriveAndAwaitAdvance;
    start("left", () -> enter(a, meet, b));
    return start("right", () -> enter(b, meet, a));
  }

  private static void enter(Object outer, Runnable between, Object inner) {
    synchronized (outer) {
      between.run();
      synchronized (inner) {
        inner.notifyAll();
      }
    }
  }

  private static void nest(Lock outer, Runnable between, Lock inner) {
    outer.lock();
    try {
      between.run();
      inner.lock();
      inner.unlock();
    } finally {
      outer.unlock();
    }
  }

  /** Each but the last is stuck beside a heartbeat, in a way that is never certain. */
  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Stalled {
    static volatile boolean never;
    static volatile Object garbage;

    @Test
    void a_polls() throws Exception {
      Kit.heartbeat();
      for (int i = 0; !never; i++) {
        garbage = "attempt " + i;
        Thread.sleep(10);
      }
    }

    @Test
    void b_readsASocket() throws Exception {
      Stalls.readsForEver();
    }

    @Test
    void c_ignoresInterrupts() {
      CompletableFuture<?> reply = new CompletableFuture<>();
      garbage = reply;
      reply.join();
    }

    @Test
    void d_worksForEver() throws Exception {
      while (true) {
        garbage = new byte[1024];
        Thread.sleep(10);
      }
    }

    @Test
    void e_makesProgress() throws Exception {
      for (int i = 0; i < 100; i++) {
        Thread.sleep(10);
      }
    }
  }

  static class StalledForGood {
    @Test
    void swallowsEverything() {
      while (!Stalled.never) {
        try {
          Stalls.sleepsAndCounts();
        } catch (Exception swallowed) {
          Stalled.garbage = swallowed;
        }
      }
    }
  }

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class BehindASocket {
    @Test
    void a_leavesADeadlock() {
      monitorCycle();
    }

    @Test
    void b_readsASocket() throws Exception {
      Stalls.readsForEver();
    }

    @Test
    void c_runs() {}
  }
}
