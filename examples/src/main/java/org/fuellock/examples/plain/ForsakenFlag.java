package org.fuellock.examples.plain;

/** A loop polls a flag, and the thread that was to set it has died. */
public final class ForsakenFlag {

  private static volatile boolean ready;

  private ForsakenFlag() {}

  public static void main(String... args) throws InterruptedException {
    new Thread(() -> warmUp("64k"), "warm-up").start();
    while (!ready) {
      Thread.sleep(50);
    }
  }

  private static void warmUp(String cacheSize) {
    System.out.println("entries " + Integer.parseInt(cacheSize));
    ready = true;
  }
}
