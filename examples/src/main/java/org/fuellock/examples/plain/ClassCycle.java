package org.fuellock.examples.plain;

import java.util.concurrent.Phaser;

/** The initialisers of two classes use each other, and two threads start one each. */
public final class ClassCycle {

  private static final Phaser bothBegun = new Phaser(2);

  private static final class Config {
    static {
      bothBegun.arriveAndAwaitAdvance(); // Makes the unlucky schedule certain.
      Log.write("reading the configuration");
    }

    static String get(String key) {
      return System.getProperty(key, "");
    }
  }

  private static final class Log {
    private static final String PREFIX;

    static {
      bothBegun.arriveAndAwaitAdvance();
      PREFIX = Config.get("log.prefix");
    }

    static void write(String message) {
      System.out.println(PREFIX + message);
    }
  }

  private ClassCycle() {}

  public static void main(String... args) {
    new Thread(() -> Log.write("hello"), "greeter").start();
    System.out.println(Config.get("user.language"));
  }
}
