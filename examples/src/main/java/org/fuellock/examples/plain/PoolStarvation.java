package org.fuellock.examples.plain;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;

/** Each page waits for its thumbnail, which is queued in the pool that the pages have filled. */
public final class PoolStarvation {

  private static final ExecutorService pool = Executors.newFixedThreadPool(2);
  private static final Phaser bothBegun = new Phaser(2);

  private PoolStarvation() {}

  public static void main(String... args) throws InterruptedException, ExecutionException {
    Future<String> home = pool.submit(() -> render("home"));
    Future<String> about = pool.submit(() -> render("about"));
    System.out.println(home.get() + about.get());
    pool.shutdown();
  }

  private static String render(String page) throws InterruptedException, ExecutionException {
    bothBegun.arriveAndAwaitAdvance(); // Makes the unlucky schedule certain.
    Future<String> thumbnail = pool.submit(() -> page + ".png");
    return "<img src=" + thumbnail.get() + ">";
  }
}
