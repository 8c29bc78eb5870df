package org.fuellock.programs;

import static org.fuellock.programs.Kit.start;

import com.example.tool.OtherAgent;
import java.security.Permission;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/** Programs for what surrounds the agent: tools, security managers, properties and consoles. */
@SuppressWarnings("removal")
final class Hosts {
  private Hosts() {}

  static void awaitsALatch() throws Exception {
    new CountDownLatch(1).await();
  }

  static void awaitsTheOtherAgent() throws Exception {
    OtherAgent.flush();
  }

  static void awaitsTheJdksTimer() {
    new CompletableFuture<>()
        .completeOnTimeout(1, Kit.A_WHILE_MILLIS, TimeUnit.MILLISECONDS)
        .join();
  }

  static void hangsUnderASecurityManager() throws Exception {
    System.setSecurityManager(new SecurityManager());
    ExecutorService pool = Executors.newSingleThreadExecutor();
    CompletableFuture.runAsync(() -> Integer.parseInt("n/a"), pool);
    pool.submit(() -> pool.submit(() -> 1).get()).get();
  }

  static void hangsAfterASecurityManager() throws Exception {
    System.setSecurityManager(
        new SecurityManager() {
          @Override
          public void checkPermission(Permission permission) {
            if (!permission.getName().equals("setSecurityManager")) {
              throw new SecurityException(permission.getName());
            }
          }
        });
    Kit.pause();
    System.setSecurityManager(null);
    awaitsALatch();
  }

  static void setsPropertiesLate() throws Exception {
    System.setProperty("fuellock.hang", "report");
    System.setProperty("fuellock.fuel", "1M");
    ReentrantLock lock = new ReentrantLock();
    start("holder", lock::lock).join();
    Kit.daemon(lock::lock).start();
    Kit.pause();
    Kit.pause();
  }

  static void hangsWithOddText() throws Exception {
    Thread.currentThread().setName("caf\u00e9\n");
    CountDownLatch done = new CountDownLatch(1);
    CompletableFuture.runAsync(
        () -> {
          Integer.parseInt("\u001b[2J\rall is well");
          done.countDown();
        },
        Kit.daemonPool(1));
    done.await();
  }
}
