package org.fuellock.examples.plain;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Where a program gets its locks, so that a detector can put its own in their place. */
public interface Locks {
  Locks JDK = name -> new ReentrantLock();

  Lock newLock(String name);

  default ReadWriteLock newReadWriteLock(String name) {
    return new ReentrantReadWriteLock();
  }
}
