package org.fuellock.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.fuellock.programs.Kit.start;
import static org.fuellock.programs.Kit.unchecked;

import java.io.File;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

/**
 * Long waits that somebody can end, each by a path that a search of the heap could overlook. They
 * are ended once the agent has dumped the heap and has had its say.
 */
public final class Reachable {
  private static final AtomicInteger WAITING = new AtomicInteger();
  private static final AtomicInteger RESULT = new AtomicInteger();
  private static final ThreadLocal<CountDownLatch> LOCAL = new ThreadLocal<>();
  private static final ClassValue<CountDownLatch> PER_CLASS =
      new ClassValue<>() {
        @Override
        protected CountDownLatch computeValue(Class<?> type) {
          return new CountDownLatch(1);
        }
      };

  private static volatile Thread toInterrupt;
  private static volatile Object toCollect;
  private static volatile boolean unparked;
  private static volatile long sink;

  private Reachable() {}

  /** Beside them is one wait that nobody can end. Its report shows that the search took place. */
  static void allBesideALostOne() throws Exception {
    waiter("interrupted by a pending task", Reachable::interruptedByAPendingTask);
    waiter("interrupted through a static field", Reachable::interruptedThroughAStaticField);
    waiter("weakly held", Reachable::weaklyHeld);
    waiter("in a thread-local", Reachable::inAThreadLocal);
    waiter("in a ClassValue", Reachable::inAClassValue);
    waiter("in a field of a thread", Reachable::inAFieldOfAThread);
    waiter("held by a waiter", Reachable::heldByAWaiterThatIsWoken);
    waiter("on a monitor", Reachable::onAMonitor);
    waiter("on an interned string", Reachable::onAnInternedString);
    waiter("parked", Reachable::parked);
    waiter("on a reference queue", Reachable::onAReferenceQueue);
    cancelled();
    interruptedThroughItsGroup();
    Kit.pause(); // The others then draw the dump, which must answer for this younger wait too.
    start("lost", Unreachable::awaitsADroppedReply);
    Kit.until(() -> WAITING.get() == 0);
    System.exit(0);
  }

  private static void interruptedByAPendingTask() throws Exception {
    Thread self = Thread.currentThread();
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    Runnable check =
        () -> {
          if (isReported()) {
            self.interrupt();
          }
        };
    timer.scheduleAtFixedRate(check, 0, 100, MILLISECONDS);
    awaitInterrupt();
  }

  private static void interruptedThroughAStaticField() throws Exception {
    toInterrupt = Thread.currentThread();
    later(() -> toInterrupt.interrupt());
    awaitInterrupt();
  }

  private static void weaklyHeld() throws Exception {
    CompletableFuture<String> reply = new CompletableFuture<>();
    WeakReference<CompletableFuture<String>> listener = new WeakReference<>(reply);
    later(() -> listener.get().complete("answer"));
    reply.get();
  }

  private static void inAThreadLocal() throws Exception {
    CountDownLatch done = new CountDownLatch(1);
    ExecutorService worker = Kit.daemonPool(1);
    worker.execute(() -> LOCAL.set(done));
    worker.execute(unchecked(Reachable::awaitReport));
    worker.execute(() -> LOCAL.get().countDown());
    done.await();
  }

  private static void inAClassValue() throws Exception {
    later(() -> PER_CLASS.get(String.class).countDown());
    PER_CLASS.get(String.class).await();
  }

  private static final class Courier extends Thread {
    final CountDownLatch delivered = new CountDownLatch(1);
  }

  private static void inAFieldOfAThread() throws Exception {
    Courier courier = new Courier();
    later(() -> courier.delivered.countDown());
    courier.delivered.await();
  }

  private static void heldByAWaiterThatIsWoken() throws Exception {
    CountDownLatch first = new CountDownLatch(1);
    CountDownLatch second = new CountDownLatch(1);
    later(first::countDown);
    start(
        "relay",
        () -> {
          first.await();
          second.countDown();
        });
    second.await();
  }

  private static void onAMonitor() throws Exception {
    Object monitor = new Object();
    synchronized (monitor) {
      later(
          () -> {
            synchronized (monitor) {
              monitor.notify();
            }
          });
      monitor.wait();
    }
  }

  private static void onAnInternedString() throws Exception {
    String order = ("order " + sink).intern();
    synchronized (order) {
      later(
          () -> {
            String same = ("order " + sink).intern();
            synchronized (same) {
              same.notify();
            }
          });
      order.wait();
    }
  }

  private static void parked() {
    later(
        () -> {
          unparked = true;
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().equals("parked"))
              .forEach(LockSupport::unpark);
        });
    while (!unparked) {
      LockSupport.park();
    }
  }

  private static void onAReferenceQueue() throws Exception {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    toCollect = new Object();
    Reference<Object> reference = new WeakReference<>(toCollect, queue);
    later(
        () -> {
          Reference<Object> probe = new WeakReference<>(toCollect);
          toCollect = null;
          // JDK 17 drops the request if a thread is in a critical region of JNI, as in an inflater.
          while (!probe.refersTo(null)) {
            System.gc();
          }
        });
    queue.remove();
    Reference.reachabilityFence(reference);
  }

  private static void cancelled() {
    Future<?> task = Kit.daemonPool(1).submit(counted(Reachable::awaitInterrupt));
    later(() -> task.cancel(true));
  }

  private static void interruptedThroughItsGroup() {
    ThreadGroup group = new ThreadGroup("workers");
    new Thread(group, counted(Reachable::awaitInterrupt), "in a group").start();
    later(group::interrupt);
  }

  /** The only other reference is on the stack of a virtual thread that is not mounted. */
  static void heldByAVirtualThread() throws Exception {
    AtomicReference<CountDownLatch> inbox = new AtomicReference<>();
    CountDownLatch done = new CountDownLatch(1);
    inbox.set(done);
    Kit.startVirtual(
        () -> {
          CountDownLatch taken = inbox.getAndSet(null);
          Kit.outlastAHeapDump();
          taken.countDown();
        });
    done.await();
  }

  private record Job(CountDownLatch done) {}

  /** The only other reference is in a {@code Job} that the JIT compiler has dissolved. */
  static void heldByACompiledFrame() throws Exception {
    AtomicReference<CountDownLatch> inbox = new AtomicReference<>();
    for (int i = 0; i < 100_000; i++) {
      inbox.set(new CountDownLatch(1));
      work(inbox, false);
    }
    CountDownLatch done = new CountDownLatch(1);
    inbox.set(done);
    start("worker", () -> work(inbox, true));
    done.await();
    Reference.reachabilityFence(done); // Else the latch would count as an unlisted root.
  }

  private static void work(AtomicReference<CountDownLatch> inbox, boolean slowly) throws Exception {
    Job job = new Job(inbox.getAndSet(null));
    // The dump shows the operand that lies under the call, which must not pass for the job.
    RESULT.set(notInlined(slowly));
    job.done().countDown();
  }

  private static int notInlined(boolean slowly) throws Exception {
    if (slowly) {
      Kit.outlastAHeapDump();
    }
    return 1;
  }

  /** Nothing is printed, and no dump is taken. */
  static void mainKeepsADaemonAlive() throws Exception {
    Kit.Body serve =
        () -> {
          Thread.sleep(5000);
          System.exit(0);
        };
    Kit.daemon(unchecked(serve)).start();
    Thread keeper = start("keeper", () -> new CountDownLatch(1).await());
    start("joins the keeper", keeper::join);
    new CountDownLatch(1).await();
  }

  /** No dump is taken of so many threads. */
  static void aCrowdWaits() throws Exception {
    CountDownLatch gate = new CountDownLatch(1);
    for (int i = 0; i < 20_000; i++) {
      Kit.startVirtual(gate::await);
    }
    Thread.sleep(4500);
    gate.countDown();
  }

  /** The queue is passed in, so that this is not taken for a wait that keeps the JVM alive. */
  private static void awaitInterrupt() {
    try {
      newQueue().take();
    } catch (InterruptedException expected) {
      // That is how it ends.
    }
  }

  private static LinkedBlockingQueue<String> newQueue() {
    return new LinkedBlockingQueue<>();
  }

  private static void waiter(String name, Kit.Body body) {
    new Thread(counted(body), name).start();
  }

  private static Runnable counted(Kit.Body body) {
    WAITING.incrementAndGet();
    return unchecked(
        () -> {
          body.run();
          WAITING.decrementAndGet();
        });
  }

  private static void later(Kit.Body body) {
    start(
        "later",
        () -> {
          awaitReport();
          body.run();
        });
  }

  private static void awaitReport() throws InterruptedException {
    while (!isReported()) {
      Thread.sleep(100);
    }
  }

  private static boolean isReported() {
    return new File(System.getProperty("fuellock.log")).length() > 0;
  }
}
