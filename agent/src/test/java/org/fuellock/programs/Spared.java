package org.fuellock.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.lang.ref.Cleaner;
import java.lang.reflect.Proxy;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;

/** Programs that look like a standstill or a starved pool, and that something else will move on. */
public final class Spared {
  private static final CountDownLatch STOPPED = new CountDownLatch(1);

  private static volatile byte[] garbage;

  private Spared() {}

  private static final class Service {
    private final CountDownLatch stopped = new CountDownLatch(1);

    void stop() {
      stopped.countDown();
    }
  }

  static void hookStopsAService() throws Exception {
    Service service = new Service();
    Runtime.getRuntime().addShutdownHook(new Thread(service::stop));
    terminateSoon();
    service.stopped.await();
  }

  static void hookOpensAStaticLatch() throws Exception {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> STOPPED.countDown()));
    terminateSoon();
    STOPPED.await();
  }

  static void hookStopsAPoolWhileMainIdles() throws Exception {
    shutDownByAHook(Executors.newFixedThreadPool(1));
    new CountDownLatch(1).await();
  }

  static void hookStopsAPoolWhileMainJoinsItself() throws Exception {
    shutDownByAHook(Executors.newFixedThreadPool(1));
    Thread.currentThread().join();
  }

  private static void shutDownByAHook(ExecutorService pool) throws Exception {
    pool.execute(() -> {});
    Runtime.getRuntime().addShutdownHook(new Thread(pool::shutdown));
    terminateSoon();
  }

  /** By reflection, since naming {@code sun.misc.Signal} is a warning that cannot be suppressed. */
  static void signalHandlerStopsAService() throws Exception {
    Service service = new Service();
    Class<?> signal = Class.forName("sun.misc.Signal");
    Class<?> handler = Class.forName("sun.misc.SignalHandler");
    Object stop =
        Proxy.newProxyInstance(
            Spared.class.getClassLoader(),
            new Class<?>[] {handler},
            (proxy, method, args) -> {
              service.stop();
              return null;
            });
    Object term = signal.getConstructor(String.class).newInstance("TERM");
    signal.getMethod("handle", signal, handler).invoke(null, term, stop);
    terminateSoon();
    service.stopped.await();
  }

  /** The dump's own garbage collection sets the cleaner off. */
  static void cleanerStopsAService() throws Exception {
    Service service = new Service();
    Cleaner.create().register(new Object(), service::stop);
    service.stopped.await();
  }

  static void supervisorEnlargesAPool() throws Exception {
    ThreadPoolExecutor pool = (ThreadPoolExecutor) Kit.daemonPool(1);
    ScheduledExecutorService supervisor = Executors.newScheduledThreadPool(1, Kit::daemon);
    Runnable enlarge =
        () -> {
          pool.setMaximumPoolSize(2);
          pool.setCorePoolSize(2);
        };
    supervisor.schedule(enlarge, 2 * Kit.A_WHILE_MILLIS, MILLISECONDS);
    pool.submit(() -> pool.submit(() -> 1).get()).get();
  }

  static void supervisorEnlargesAPoolAmidGarbage() throws Exception {
    for (int i = 0; i < 1000; i++) {
      garbage = new byte[100_000];
    }
    supervisorEnlargesAPool();
  }

  private static void terminateSoon() throws Exception {
    String kill = "(sleep 3; kill " + ProcessHandle.current().pid() + ")";
    new ProcessBuilder("sh", "-c", kill + " >/dev/null 2>&1 &").start().waitFor();
  }
}
