package org.fuellock.ghost;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A Java thread's view of the ghost world. Only that thread touches its mutable fields. */
final class Carrier {
  /** Leads to a carrier faster than the thread-local does, and keeps no thread alive. */
  static final class Hint extends WeakReference<@Nullable Carrier> {
    static final Hint NONE = new Hint(null);

    private Hint(@Nullable Carrier carrier) {
      super(carrier);
    }
  }

  private static final ThreadLocal<Carrier> CURRENT = ThreadLocal.withInitial(Carrier::new);

  private final Thread javaThread = Thread.currentThread();

  final Hint hint = new Hint(this);

  /** The ghost thread that it is running as. */
  ThreadState thread = ThreadState.ofCurrentJavaThread();

  /** How many calls of {@link Ghost#asPart} it is inside. */
  int partDepth;

  boolean inAux;

  private Carrier() {}

  static Carrier current() {
    return CURRENT.get();
  }

  /** Any hint will do, even one read through a race: a thread recognizes only its own carrier. */
  static Carrier current(Hint hint) {
    Carrier guess = hint.get();
    return guess != null && guess.javaThread == Thread.currentThread() ? guess : current();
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
