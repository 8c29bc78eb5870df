package org.fuellock.programs;

import static org.fuellock.programs.Kit.start;

import com.sun.net.httpserver.HttpServer;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;

/** Hangs that are never certain, since they run beside a heartbeat or keep running themselves. */
public final class Stalls {
  private static boolean flushing = true;
  private static boolean compacting = true;
  private static volatile boolean ready;
  private static int turns;

  private Stalls() {}

  private static void nap() throws InterruptedException {
    Stalls.class.wait(20);
    turns++;
  }

  private static synchronized void compact() throws InterruptedException {
    while (flushing) {
      nap();
    }
    compacting = false;
  }

  @Hangs(
      value = "*waits for a notify on Stalls.class again and again at Stalls.nap(*",
      shows = {"Thread \"compactor\"", "Stalls.compact(", "Thread \"main\""})
  static synchronized void twoLoopsWakeForNothing() throws Exception {
    start("compactor", Stalls::compact);
    while (compacting) {
      nap();
    }
    flushing = false;
  }

  @Hangs("*thread \"main\" polls in a loop at Stalls.sleepsAndCounts(*")
  static void sleepsAndCounts() throws Exception {
    while (!ready) {
      Thread.sleep(10);
      turns++;
    }
  }

  @Hangs("*thread \"main\" polls in a loop at Stalls.asksACostlyQuestion(*")
  static void asksACostlyQuestion() throws Exception {
    while (!("ready: " + ready).repeat(100).contains("true")) {
      Thread.sleep(10);
    }
  }

  @Hangs("*thread \"main\" spins in a loop at Stalls.spinsAndCounts(*")
  static void spinsAndCounts() {
    while (!ready) {
      Thread.onSpinWait();
      turns++;
    }
  }

  /** Its stall is also why the JVM does not exit, which is no second cause. */
  @Hangs("*thread \"loader\" polls in a loop at Stalls.loadAll(*")
  static void aJobPollsForOneItemAfterMain() {
    start("loader", Stalls::loadAll);
  }

  private static void loadAll() throws InterruptedException {
    for (int item = 0; item < 3; item++) {
      while (!ready) {
        Thread.sleep(10);
        turns++;
      }
    }
  }

  @Hangs("*thread \"main\" waits for a notify on PipedInputStream* at Stalls.fillsAPipe(*")
  static void fillsAPipe() throws Exception {
    new PipedOutputStream(new PipedInputStream(1)).write(new byte[2]);
  }

  /** A pool of two connections, which are proxies and are not reused. */
  private static final class Connections {
    final Semaphore free = new Semaphore(2);

    Object borrow() {
      free.acquireUninterruptibly();
      return Proxy.newProxyInstance(
          Stalls.class.getClassLoader(),
          new Class<?>[] {Connection.class},
          (proxy, close, none) -> {
            free.release();
            return null;
          });
    }
  }

  @Hangs(
      value = "*; 1 Connection was opened at Stalls.*, and 1 elsewhere, and never closed.",
      shows = {
        "1 was opened by thread \"leaker\", which has ended",
        "1 was opened by thread \"main\", which has moved on"
      })
  static void leakedConnectionsCountAfterTheyAreCollected() throws Exception {
    Connections pool = new Connections();
    for (int i = 0; i < 5; i++) {
      open(pool).close();
    }
    start("leaker", () -> open(pool)).join();
    for (int i = 0; i < 2; i++) {
      System.gc();
      open(pool);
    }
  }

  private static Connection open(Connections pool) {
    return (Connection) pool.borrow();
  }

  @Hangs(
      "*; the queue has no taker left: thread \"writer\" died of java.nio.file.InvalidPathException: * at Stalls$1.*")
  static void theOnlyTakerDies() throws Exception {
    BlockingQueue<String> names = new ArrayBlockingQueue<>(1);
    new Thread("writer") {
      @Override
      public void run() {
        Kit.unchecked(() -> Path.of(names.take())).run();
      }
    }.start();
    while (true) {
      names.put("\0");
    }
  }

  @Hangs("*the task from Stalls.* was rejected by the pool that was shut down at Stalls.close(*")
  static void aTaskIsRejected() throws Exception {
    ThreadPoolExecutor pool = (ThreadPoolExecutor) Kit.daemonPool(1);
    pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    CountDownLatch done = new CountDownLatch(1);
    close(pool);
    pool.execute(done::countDown);
    done.await();
  }

  private static void close(ExecutorService pool) {
    pool.shutdown();
  }

  @Hangs(
      value = "*thread \"main\" reads from 127.0.0.1:* with no timeout at Stalls.readsForEver(*",
      shows = "What to do: see why 127.0.0.1:* sends nothing")
  static void readsForEver() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
        Socket socket = new Socket(silent.getInetAddress(), silent.getLocalPort())) {
      socket.getInputStream().read();
    }
  }

  @Hangs(
      value = "*like 19 more, waits for a CountDownLatch * at Stalls.await(*",
      shows = "and 19 more like it")
  static void handlersWaitInAServer() throws Exception {
    CountDownLatch warm = new CountDownLatch(1);
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.setExecutor(Executors.newCachedThreadPool());
    server.createContext("/", exchange -> await(warm));
    server.start();
    for (int i = 0; i < 20; i++) {
      Socket caller = new Socket("127.0.0.1", server.getAddress().getPort());
      caller.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes());
    }
    Thread.currentThread().join();
  }

  private static void await(CountDownLatch latch) {
    try {
      latch.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Hangs("*the JVM has not exited, * from Stalls.aWorkerOutlivesMain(*), keeps it alive.")
  static void aWorkerOutlivesMain() {
    Executors.newFixedThreadPool(1).execute(() -> {});
  }
}
