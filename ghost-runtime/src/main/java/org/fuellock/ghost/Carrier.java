package org.fuellock.ghost;

import org.jspecify.annotations.Nullable;

/** A Java thread's view of the ghost world. Only that thread reads or writes it. */
final class Carrier {
  private static final ThreadLocal<Carrier> CURRENT = ThreadLocal.withInitial(Carrier::new);

  /** The ghost thread that it is running as. */
  ThreadState thread = ThreadState.ofCurrentJavaThread(this);

  /** How many calls of {@link Ghost#asPart} it is inside. */
  int partDepth;

  boolean inAux;

  private Carrier() {}

  static Carrier current() {
    return CURRENT.get();
  }

  /** Like {@link #current()}, but with no look-up if the guess runs on this Java thread. */
  static Carrier current(@Nullable ThreadState guess) {
    Carrier carrier =
        guess != null && guess.javaThread == Thread.currentThread() ? guess.carrier : null;
    return carrier == null ? current() : carrier;
  }

  /** Returns what the name of a degree means here. */
  Degree resolve(Degree degree) {
    return degree.embedded(partDepth);
  }

  void runAux(Aux aux) {
    boolean wasInAux = inAux;
    inAux = true;
    try {
      aux.run();
    } finally {
      inAux = wasInAux;
    }
  }

  void runAuxAs(ThreadState other, int otherPartDepth, Aux aux) {
    ThreadState self = thread;
    int ownPartDepth = partDepth;
    thread = other;
    partDepth = otherPartDepth;
    try {
      runAux(aux);
    } finally {
      thread = self;
      partDepth = ownPartDepth;
    }
  }

  void requireOutsideAux(String action) {
    if (inAux) {
      throw Reports.blockingInGhostCode(thread, action);
    }
  }
}
