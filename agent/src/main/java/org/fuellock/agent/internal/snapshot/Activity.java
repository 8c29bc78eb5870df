package org.fuellock.agent.internal.snapshot;

/** What a thread is doing: the sort of wait that it is in, or that it runs. */
public enum Activity {
  MONITOR,
  LOCK,
  READ_LOCK,
  WRITE_LOCK,
  STAMPED_LOCK,
  /** A wait for a signal of Fuellock's checked mode. */
  SIGNAL,
  JOIN,
  /** A join of a shutdown hook, inside {@code System.exit}. */
  EXIT,
  CLASS_INIT,
  RUNNING_TASK,
  QUEUED_TASK,
  DROPPED_TASK,
  /** A virtual thread's wait to be mounted. */
  CARRIER,
  LATCH,
  PERMIT,
  TAKE,
  PUT,
  CONDITION,
  NOTIFY,
  BARRIER,
  FUTURE,
  PARK,
  /** A busy-wait that only reads. */
  POLL,
  /** A busy-wait that keeps trying to take something, as a spin lock does. */
  RETRY,
  PROCESS,
  IDLE,
  SLEEP,
  INPUT_OUTPUT,
  RUN;

  /** Whether it is a wait for a lock that knows its holders. A {@code StampedLock} does not. */
  public boolean isLock() {
    return this == MONITOR || this == LOCK || this == READ_LOCK || this == WRITE_LOCK;
  }

  /** Whether it is a wait that another thread of this JVM is meant to end. */
  public boolean needsAnotherThread() {
    return switch (this) {
      case PROCESS, IDLE, SLEEP, INPUT_OUTPUT, RUN -> false;
      default -> true;
    };
  }
}
