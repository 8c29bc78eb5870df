package com.example.tool;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A monitoring agent, with a timer that never stops. */
public final class OtherAgent {
  private static final ScheduledExecutorService TIMER =
      Executors.newSingleThreadScheduledExecutor(
          body -> {
            Thread thread = new Thread(body, "exporter");
            thread.setDaemon(true);
            return thread;
          });

  private OtherAgent() {}

  /** It is also the first to use the timer that the JDK keeps for all futures. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static void premain(String options) {
    TIMER.scheduleAtFixedRate(Thread::onSpinWait, 0, 20, TimeUnit.MILLISECONDS);
    new CompletableFuture<>().completeOnTimeout(1, 1, TimeUnit.MILLISECONDS).join();
  }

  /** Waits without a limit for its own thread, which takes its time. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static void flush() throws InterruptedException {
    CountDownLatch flushed = new CountDownLatch(1);
    TIMER.schedule(flushed::countDown, 1200, TimeUnit.MILLISECONDS);
    flushed.await();
  }
}
