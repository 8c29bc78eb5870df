package org.fuellock.programs;

import static org.fuellock.programs.Kit.start;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import java.io.File;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import org.fuellock.ghost.Ghost;

/** Programs that try the agent's manners and its settings. */
public final class Odd {
  private Odd() {}

  static void childPipeIsNeverDrained() throws Exception {
    Process child = new ProcessBuilder("head", "-c", "4000000", "/dev/zero").start();
    start(
        "killer",
        () -> {
          Kit.pause();
          Kit.pause();
          child.destroy();
        });
    child.waitFor();
  }

  /** One hang, with ever more threads behind it. */
  static void serverWithOneStuckLock() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    start("leaker", lock::lock).join();
    for (int i = 0; i < 3; i++) {
      Kit.daemon(lock::lock).start();
      Kit.pause();
    }
  }

  static void mocksAndThenHangs() throws Exception {
    ReentrantLock lock = mock(ReentrantLock.class);
    lock.lock();
    verify(lock).lock();
    mock(ThreadPoolExecutor.class).execute(() -> {});
    mock(Thread.class).interrupt();
    Deadlocks.holderDies();
  }

  /** Its every method that the agent might be tempted to call fails the program. */
  private static final class Touchy extends IllegalStateException implements Runnable {
    private static final long serialVersionUID = 1L;

    @Override
    public void run() {
      synchronized (this) {
        notifyAll();
      }
      throw this;
    }

    @Override
    public int hashCode() {
      return touched();
    }

    @Override
    public boolean equals(Object other) {
      return touched() > 0;
    }

    @Override
    public String getMessage() {
      return "" + touched();
    }

    private static int touched() {
      Runtime.getRuntime().halt(3);
      return 0;
    }
  }

  /** Runs in a loader of its own, and passes every sort of hook. */
  public static final class Plugin implements Runnable {
    @Override
    public void run() {
      ExecutorService pool = Executors.newFixedThreadPool(1);
      Lock lock = new ReentrantLock() {};
      lock.lock();
      lock.unlock();
      new Semaphore(0) {}.release();
      Future<?> failed = pool.submit(new Touchy());
      Kit.unchecked(() -> Kit.until(failed::isDone)).run();
      pool.submit(Kit.unchecked(() -> new CountDownLatch(1).await()));
      pool.execute(new Touchy()::hashCode);
      pool.shutdownNow();
    }
  }

  static void pluginIsUnloaded() throws Exception {
    WeakReference<ClassLoader> loader = runPlugin();
    while (loader.get() != null) {
      System.gc();
      Thread.sleep(20);
    }
  }

  private static WeakReference<ClassLoader> runPlugin() throws Exception {
    try (URLClassLoader loader = isolated()) {
      ((Runnable) loader.loadClass(Plugin.class.getName()).getConstructor().newInstance()).run();
      return new WeakReference<>(loader);
    }
  }

  static void hangsInALoaderOfItsOwn() throws Exception {
    String[] args = {"Deadlocks.fuellockAndMonitor"};
    isolated()
        .loadClass(Kit.class.getName())
        .getMethod("main", String[].class)
        .invoke(null, (Object) args);
  }

  private static URLClassLoader isolated() throws Exception {
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      urls.add(new File(entry).toURI().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), null);
  }

  /** The waker passes for one of the JVM's own threads, so the agent sees nothing that can run. */
  static void wokenUnseen() throws Exception {
    CountDownLatch latch = new CountDownLatch(1);
    ThreadFactory disguise =
        body -> {
          Thread thread = Kit.daemon(body);
          thread.setName("DestroyJavaVM");
          return thread;
        };
    Executors.newScheduledThreadPool(1, disguise)
        .schedule(latch::countDown, 3 * Kit.A_WHILE_MILLIS, TimeUnit.MILLISECONDS);
    latch.await();
  }

  /** To the agent, this is a thread that has been unparked and is long in getting a core. */
  static void wokenButNotYetScheduled() throws Exception {
    Method unparks =
        Class.forName("java.lang.Fuellock$Hooks").getMethod("UNPARKS", Object.class, Object.class);
    unparks.invoke(null, Thread.currentThread(), null);
    wokenUnseen();
  }

  private static volatile boolean running = true;

  /** A child sends the signal, and is not waited for, so no thread here can be seen to go on. */
  static void serverWaitsToBeShutDown() throws Exception {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> running = false));
    String kill = "(sleep 2; kill " + ProcessHandle.current().pid() + ") >/dev/null 2>&1 &";
    new ProcessBuilder("sh", "-c", kill).start().waitFor();
    while (running) {
      Thread.sleep(10);
    }
  }

  static void overflowsItsStack() {
    Lock lock = new ReentrantLock();
    for (int i = 0; i < 5; i++) {
      try {
        descend();
      } catch (StackOverflowError expected) {
        Orders.nest(lock, Odd.class); // An inversion, if the monitor were still thought held.
      }
    }
  }

  private static synchronized void descend() {
    descend();
  }

  static void printsWhatItCanSee() throws Exception {
    System.out.println("checked " + Ghost.ENABLED);
    System.out.println("opened " + String.class.getDeclaredField("value").trySetAccessible());
  }

  /** Breaks a hook from outside, as a JDK that the agent does not know might. */
  static void breaksAHookAndHangs() throws Exception {
    Class<?> hooks = Class.forName("java.lang.Fuellock$Hooks");
    for (String event : List.of("LOCKED", "UNLOCKED")) {
      BiFunction<Object, Object, Object> broken =
          (a, b) -> {
            throw new IllegalStateException("broken hook");
          };
      hooks.getField(event).set(null, broken);
    }
    Lock lock = new ReentrantLock();
    lock.lock();
    lock.unlock();
    Deadlocks.readToWriteUpgrade();
  }
}
