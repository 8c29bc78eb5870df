package org.fuellock.simulator.engine;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** A modelled thread. The locks see it as the current thread, but the JVM never starts it. */
final class ModelThread extends Thread {
  enum Phase {
    /** On a core. */
    RUNNING,
    /** On a core, in a spin loop that is skipped until a line that it reads is written. */
    WATCHING,
    PARKED,
    /** Unparked, and waiting for the wake-up to take effect or for a core. */
    WAKING
  }

  final int index;
  final Coroutine coroutine;
  final IdentityHashMap<ThreadLocal<?>, @Nullable Object> locals = new IdentityHashMap<>();

  Phase phase = Phase.WAKING;

  /** The virtual time that this thread has reached, in nanoseconds. */
  long clock;

  /** The core that it is on, or was on last. */
  int core;

  int cohort;
  long sliceEnd;
  boolean permit;
  boolean interruptPending;
  @Nullable Object blocker;

  // The last two lines that it read, for skipping a spin loop.
  Caches.@Nullable Line lastRead;
  Caches.@Nullable Line readBefore;

  // Its place in the EventQueue.
  int slot = -1;
  long due;
  long order;

  ModelThread(int index, Runnable body) {
    super("model-" + index);
    this.index = index;
    this.coroutine = new Coroutine(body);
  }

  @Override
  public void interrupt() {
    interruptPending = true;
    JdkCalls.unpark(this);
  }

  @Override
  public boolean isInterrupted() {
    return interruptPending;
  }

  @Override
  public State getState() {
    return phase == Phase.PARKED || phase == Phase.WAKING ? State.WAITING : State.RUNNABLE;
  }
}
