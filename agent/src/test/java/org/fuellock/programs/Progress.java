package org.fuellock.programs;

import static org.fuellock.programs.Kit.start;

import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * Correct programs that are found in the same place again and again. Each ends after some seconds,
 * which is several times the limit that they are run with.
 */
public final class Progress {
  private static final int TURNS = 100;
  private static final long PAUSE_MILLIS = 20;
  private static volatile boolean over;
  private static volatile Object result;

  private Progress() {}

  private static void sleepThroughTurns() throws InterruptedException {
    for (int i = 0; i < TURNS; i++) {
      Thread.sleep(PAUSE_MILLIS);
    }
    over = true;
  }

  static void worksBetweenSleeps() throws Exception {
    start("clock", Progress::sleepThroughTurns);
    while (!over) {
      result = new byte[4096];
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  static void worksAndThenAsks() throws Exception {
    start("clock", Progress::sleepThroughTurns);
    while (true) {
      new StringBuilder(4096).setLength(1024);
      if (over) {
        return;
      }
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  static void computes() {
    start("clock", Progress::sleepThroughTurns);
    for (long x = 1; !over; ) {
      x = x * 31 + 7;
    }
  }

  static void feedsASlowConsumer() throws Exception {
    BlockingQueue<String> queue = new ArrayBlockingQueue<>(1);
    start("clock", Progress::sleepThroughTurns);
    Kit.Body consume =
        () -> {
          while (true) {
            queue.take();
            Thread.sleep(PAUSE_MILLIS);
          }
        };
    Kit.daemon(Kit.unchecked(consume)).start();
    while (!over) {
      queue.offer("item", 1, TimeUnit.MINUTES);
    }
  }

  static void hasIdleConsumersAndAnAcceptor() throws Exception {
    BlockingQueue<Runnable> jobs = new LinkedBlockingQueue<>();
    ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    Kit.Body consume =
        () -> {
          while (!over) {
            jobs.take().run();
          }
        };
    Kit.daemonPool(1).execute(Kit.unchecked(consume));
    start("consumer", consume);
    start("acceptor", listener::accept);
    sleepThroughTurns();
    System.exit(0);
  }

  static void mainKeepsAServerAlive() throws Exception {
    CountDownLatch stopped = new CountDownLatch(1);
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.start();
    Executors.newScheduledThreadPool(1, Kit::daemon)
        .schedule(stopped::countDown, 2, TimeUnit.SECONDS);
    stopped.await();
    server.stop(0);
  }

  static void outlivesMainWithATaskScheduled() {
    Executors.newScheduledThreadPool(1).schedule(() -> System.exit(0), 2, TimeUnit.SECONDS);
  }
}
