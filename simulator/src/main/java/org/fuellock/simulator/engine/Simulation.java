package org.fuellock.simulator.engine;

import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.fuellock.simulator.engine.Machine.Setting;
import org.jspecify.annotations.Nullable;

/**
 * One run of a machine in virtual time. Its threads are coroutines of one real thread and all its
 * chance comes from one seed, so a run is repeatable and several can go on side by side.
 */
public final class Simulation {
  /** The real thread, through which static hooks find their simulation. */
  private static final class Carrier extends Thread {
    final Simulation simulation;

    Carrier(Simulation simulation, Runnable body) {
      super(body, "simulation");
      this.simulation = simulation;
      setDaemon(true);
    }
  }

  final Machine machine;
  final Random random;
  final Scheduler scheduler;
  final Caches caches;
  final int pauseNanos;
  final int atomicNanos;
  final int clockNanos;

  /** The thread that runs, or null during set-up and class initialization, which cost nothing. */
  @Nullable ModelThread running;

  /** The time that such code reads. It advances, so that a timed wait there comes to an end. */
  long setUpClock;

  private @Nullable ModelThread initializing;
  private int initializers;
  private int threads;

  private Simulation(Machine machine, long seed) {
    this.machine = machine;
    this.random = new Random(seed);
    this.scheduler = new Scheduler(machine, new Random(~seed));
    this.caches = new Caches(machine, scheduler);
    this.pauseNanos = machine.get(Setting.PAUSE);
    this.atomicNanos = machine.get(Setting.ATOMIC);
    this.clockNanos = machine.get(Setting.CLOCK);
  }

  /** Runs a script that makes locks, starts threads and advances time, and returns its result. */
  public static <T> T run(Machine machine, long seed, Function<Simulation, T> script) {
    Simulation simulation = new Simulation(machine, seed);
    try {
      return CompletableFuture.supplyAsync(
              () -> script.apply(simulation), body -> new Carrier(simulation, body).start())
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  public void start(Runnable body) {
    Runnable whole =
        () -> {
          body.run();
          ModelThread me = thread();
          scheduler.awaitTurn(me, 0);
          scheduler.leaveCore(me);
        };
    scheduler.start(new ModelThread(threads++, whole));
  }

  public void runUntil(long nanos) {
    scheduler.runUntil(nanos, this);
  }

  /** Returns the time that all cores together have been busy so far. */
  public long busyNanos() {
    return scheduler.busyNanos();
  }

  public Random random() {
    return random;
  }

  /** Returns the calling thread's time, at no cost to it. */
  public long now() {
    return thread().clock;
  }

  /** Keeps the calling thread busy, and returns once all others have reached the same time. */
  public void work(long nanos) {
    ModelThread me = thread();
    me.clock += nanos;
    scheduler.awaitTurn(me, 0);
  }

  static Simulation current() {
    if (Thread.currentThread() instanceof Carrier carrier) {
      return carrier.simulation;
    }
    throw new IllegalStateException("rewritten code was called outside a simulation");
  }

  ModelThread thread() {
    if (running == null) {
      throw new IllegalStateException("only a modelled thread can do this, not the set-up");
    }
    return running;
  }

  void resume(ModelThread thread) {
    running = thread;
    thread.coroutine.resume();
    running = null;
  }

  /** A coroutine cannot suspend inside a class initializer, so the model stands still for it. */
  void beginInitializer() {
    if (initializers++ == 0 && running != null) {
      initializing = running;
      setUpClock = running.clock;
      running = null;
    }
  }

  void endInitializer() {
    if (--initializers == 0) {
      running = initializing;
      initializing = null;
    }
  }
}
