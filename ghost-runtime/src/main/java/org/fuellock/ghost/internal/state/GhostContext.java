package org.fuellock.ghost.internal.state;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.jspecify.annotations.Nullable;

/**
 * Which ghost thread a Java thread acts as, and whether it is inside ghost code. Only that Java
 * thread reads or writes it.
 */
public final class GhostContext {
  private static final ThreadLocal<@Nullable GhostContext> CURRENT = new ThreadLocal<>();

  /** The ghost thread that it is running as. */
  private ThreadState thread = ThreadState.ofCurrentJavaThread(this);

  /** What the names of degrees mean inside a part of a lock. Null outside any. */
  private @Nullable Function<Degree, Degree> embedding;

  private boolean inAux;

  private GhostContext() {}

  public static GhostContext current() {
    GhostContext context = CURRENT.get();
    if (context == null) {
      context = new GhostContext();
      CURRENT.set(context);
    }
    return context;
  }

  /** Returns null if the current thread has never used the runtime. */
  public static @Nullable GhostContext ifAny() {
    return CURRENT.get();
  }

  /** Like {@link #current()}, but with no look-up if the guess runs on this Java thread. */
  public static GhostContext current(@Nullable ThreadState guess) {
    GhostContext context = guess == null ? null : guess.carrierIfCurrent();
    return context == null ? current() : context;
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

  /**
   * Returns code that runs {@code aux} in this context as it is now, on whichever thread runs it.
   */
  public Aux bind(Aux aux) {
    ThreadState bound = thread;
    Function<Degree, Degree> meaning = embedding;
    return () -> current().runAs(bound, meaning, () -> current().runAux(aux));
  }

  /** Starts a ghost thread on this Java thread, on top of the present one. */
  public void carry(ThreadState started, @Nullable Scope scope, Runnable body) {
    ViolationListener inherited = ViolationListener.passOn(started.listener);
    started.start(this, thread, scope);
    try {
      runAs(started, null, body);
    } finally {
      started.leave();
      ViolationListener.passOn(inherited);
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
