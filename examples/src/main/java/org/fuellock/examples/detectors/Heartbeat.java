package org.fuellock.examples.detectors;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Runs a main class beside a daemon that wakes ten times a second, as a server's timers do. */
public final class Heartbeat {
  private Heartbeat() {}

  public static void main(String[] args) throws Throwable {
    Thread heartbeat = new Thread(Heartbeat::beat, "heartbeat");
    heartbeat.setDaemon(true);
    heartbeat.start();
    MethodHandles.publicLookup()
        .findStatic(
            Class.forName(args[0]), "main", MethodType.methodType(void.class, String[].class))
        .invoke(new String[0]);
  }

  private static void beat() {
    while (true) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
    }
  }
}
