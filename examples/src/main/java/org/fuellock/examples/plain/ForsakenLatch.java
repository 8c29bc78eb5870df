package org.fuellock.examples.plain;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** One of three tasks throws before its count-down, into a future that nobody reads. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class ForsakenLatch {

  private ForsakenLatch() {}

  public static void main(String... args) throws InterruptedException {
    List<String> rows = List.of("17", "4", "n/a");
    CountDownLatch imported = new CountDownLatch(rows.size());
    ExecutorService pool = Executors.newSingleThreadExecutor();
    for (String row : rows) {
      pool.submit(
          () -> {
            System.out.println("quantity " + Integer.parseInt(row));
            imported.countDown();
          });
    }
    imported.await();
    pool.shutdown();
  }
}
