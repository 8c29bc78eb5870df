package org.fuellock.programs;

import static org.fuellock.programs.Kit.start;

import java.io.File;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Waits that nobody can end, whatever else runs; and some that only a few could end. */
public final class Unreachable {
  private static final Mailbox SHARED = new Mailbox();

  private static volatile long sink;
  private static volatile Object failure;

  private Unreachable() {}

  private static final class Connection {
    final Queue<CompletableFuture<String>> pending = new ArrayDeque<>();

    CompletableFuture<String> send() {
      CompletableFuture<String> reply = new CompletableFuture<>();
      pending.add(reply);
      return reply;
    }
  }

  private static final class Mailbox {
    final String password = "hunter" + 2 * Integer.parseInt("1");
    final BlockingQueue<String> letters = new ArrayBlockingQueue<>(1);
    final Lock lock = new ReentrantLock();
    final Condition filled = lock.newCondition();
    final Object bell = new Object();
  }

  @Hangs(
      "Unreachable wait: thread \"main\" waits for a CompletableFuture; no thread can complete it*")
  static void awaitsADroppedReply() throws Exception {
    new Connection().send().get();
  }

  @Hangs(
      value =
          "Unreachable wait: thread \"main\" waits for a CountDownLatch with a count of 1; * failed with java.lang.NumberFormatException*")
  static void taskFailsBeforeItCountsDown() throws Exception {
    CountDownLatch parsed = new CountDownLatch(1);
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.submit(
        () -> {
          Integer.parseInt("n/a");
          parsed.countDown();
        });
    parsed.await();
  }

  @Hangs(
      value =
          "Unreachable wait: thread \"pool-*\" waits for a signal on Condition Unreachable.Mailbox.filled;*",
      shows = "Thread \"main\"\n  waits for the task from")
  static void awaitsATaskThatAwaitsASignal() throws Exception {
    Mailbox box = new Mailbox();
    Kit.Body read =
        () -> {
          box.lock.lock();
          box.filled.await();
        };
    Executors.newSingleThreadExecutor().submit(Kit.unchecked(read)).get();
  }

  @Hangs(
      value =
          "Unreachable wait: thread \"reader\" waits for a notify on Object Unreachable.Mailbox.bell;*",
      shows = "Thread \"main\"\n  joins thread \"reader\"")
  static void joinsAThreadThatMissedItsNotify() throws Exception {
    Mailbox box = new Mailbox();
    Kit.Body read =
        () -> {
          synchronized (box.bell) {
            box.bell.wait();
          }
        };
    start("reader", read).join();
  }

  /** The loop is soon compiled by the optimising compiler, and its null is no dissolved object. */
  @Hangs(
      "Unreachable wait: thread \"main\" waits for an item from ArrayBlockingQueue Unreachable.Mailbox.letters;*")
  static void takesBesideAThreadThatComputes() throws Exception {
    Runnable compute =
        () -> {
          for (Object last = null; last == null; last = failure) {
            sink += System.nanoTime();
            sink += last == failure ? 1 : 0;
          }
        };
    Kit.daemon(compute).start();
    Mailbox box = new Mailbox();
    box.letters.take();
  }

  static void onlyAStaticFieldCan() throws Exception {
    SHARED.letters.take();
  }

  static void onlyTwoThreadsCan() throws Exception {
    Mailbox box = new Mailbox();
    Kit.Body idle =
        () -> {
          while (box.password.length() < System.nanoTime() % 2 + 100) {
            Thread.sleep(100);
          }
        };
    start("postman", idle);
    start("neighbour", idle);
    box.letters.take();
  }

  /** The JVM halts while the dump has a name: the loop runs on as soon as the pause is over. */
  static void haltsDuringTheDump() throws Exception {
    File temporary = new File(System.getProperty("java.io.tmpdir"));
    Runnable watch =
        () -> {
          while (true) {
            for (File folder : temporary.listFiles()) {
              if (new File(folder, "heap.hprof").exists()) {
                Runtime.getRuntime().halt(3);
              }
            }
          }
        };
    Kit.daemon(watch).start();
    awaitsADroppedReply();
  }
}
