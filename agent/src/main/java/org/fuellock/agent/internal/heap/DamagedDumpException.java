package org.fuellock.agent.internal.heap;

/** A dump does not follow the HPROF format. The message never has a value from the dump. */
final class DamagedDumpException extends RuntimeException {
  private static final long serialVersionUID = 1;

  DamagedDumpException(String what) {
    super("the heap dump cannot be read: " + what);
  }
}
