package com.example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Two of these hang, so the class is not named as a test, and is run only under the agent. */
@Timeout(60)
public class StuckOrders {
  @Test
  void starvesItsPool() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    assertEquals("packed", pool.submit(() -> pool.submit(() -> "packed").get()).get());
  }

  @org.junit.Test(timeout = 60_000)
  public void waitsForNobodyInJunit4() throws Exception {
    new CountDownLatch(1).await();
  }

  @Test
  void sellsEverything() {
    assertEquals(3_000, new Shop().rush());
  }
}
