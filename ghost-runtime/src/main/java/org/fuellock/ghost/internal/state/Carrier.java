package org.fuellock.ghost.internal.state;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.jspecify.annotations.Nullable;

/** A Java thread's view of the ghost world. Only that thread reads or writes it. */
public final class Carrier {
  private static final ThreadLocal<@Nullable Carrier> CURRENT = new ThreadLocal<>();

  /** The ghost thread that it is running as. */
  private ThreadState thread = ThreadState.ofCurrentJavaThread(this);

  /** What the names of degrees mean inside a part of a lock. Null outside any. */
  private @Nullable Function<Degree, Degree> embedding;

  private boolean inAux;

  private Carrier() {}

  public static Carrier current() {
    Carrier carrier = CURRENT.get();
    if (carrier == null) {
      carrier = new Carrier();
      CURRENT.set(carrier);
    }
    return carrier;
  }

  /** Returns null if the current thread has never used the runtime. */
  public static @Nullable Carrier ifAny() {
    return CURRENT.get();
  }

  /** Like {@link #current()}, but with no look-up if the guess runs on this Java thread. */
  public static Carrier current(@Nullable ThreadState guess) {
    Carrier carrier = guess == null ? null : guess.carrierIfCurrent();
    return carrier == null ? current() : carrier;
  }

  public ThreadState thread() {
    return thread;
  }

  public boolean isInPart() {
    return embedding != null;
  }

  public boolean isInAux() {
    return inAux;
  }

  /** Returns what the name of a degree means here. */
  public Degree resolve(Degree degree) {
    return embedding == null ? degree : embedding.apply(degree);
  }

  public boolean asPart(Function<Degree, Degree> inner, BooleanSupplier operation) {
    Function<Degree, Degree> outer = embedding;
    embedding = outer == null ? inner : inner.andThen(outer);
    try {
      return operation.getAsBoolean();
    } finally {
      embedding = outer;
    }
  }

  public void runAux(Aux aux) {
    boolean wasInAux = inAux;
    inAux = true;
    try {
      aux.run();
    } finally {
      inAux = wasInAux;
    }
  }

  /** Returns code that runs {@code aux} as this carrier would now, on whichever carrier runs it. */
  public Aux bind(Aux aux) {
    ThreadState bound = thread;
    Function<Degree, Degree> meaning = embedding;
    return () -> current().runAs(bound, meaning, () -> current().runAux(aux));
  }

  /** Starts a ghost thread on this Java thread, on top of the present one. */
  public void carry(ThreadState started, @Nullable Scope scope, Runnable body) {
    Auditor inherited = Auditor.passOn(started.auditor);
    started.start(this, thread, scope);
    try {
      runAs(started, null, body);
    } finally {
      started.leave();
      Auditor.passOn(inherited);
    }
  }

  private void runAs(ThreadState other, @Nullable Function<Degree, Degree> meaning, Runnable body) {
    ThreadState self = thread;
    Function<Degree, Degree> own = embedding;
    thread = other;
    embedding = meaning;
    try {
      body.run();
    } finally {
      thread = self;
      embedding = own;
    }
  }
}
