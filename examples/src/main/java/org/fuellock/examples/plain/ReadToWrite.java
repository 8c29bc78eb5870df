package org.fuellock.examples.plain;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;

/** A cache misses, and asks for its write lock while it still holds its read lock. */
public final class ReadToWrite {

  private ReadToWrite() {}

  public static void main(String... args) {
    run(Locks.JDK);
  }

  public static void run(Locks locks) {
    ReadWriteLock guard = locks.newReadWriteLock("cache");
    Map<String, String> cache = new HashMap<>();
    guard.readLock().lock();
    try {
      if (!cache.containsKey("greeting")) {
        guard.writeLock().lock();
        try {
          cache.put("greeting", "hello");
        } finally {
          guard.writeLock().unlock();
        }
      }
    } finally {
      guard.readLock().unlock();
    }
  }
}
