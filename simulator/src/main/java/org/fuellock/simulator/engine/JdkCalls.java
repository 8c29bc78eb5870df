package org.fuellock.simulator.engine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.ThreadLocalRandom;
import org.fuellock.simulator.engine.Machine.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Stand-ins for the JDK methods that depend on time, threads or chance. Each has the name and the
 * parameters of its original, after the receiver if there is one.
 */
public final class JdkCalls {
  private JdkCalls() {}

  // System and Runtime

  public static long nanoTime() {
    Simulation simulation = Simulation.current();
    spend(simulation, simulation.clockNanos);
    return simulation.running == null ? simulation.setUpClock : simulation.running.clock;
  }

  public static long currentTimeMillis() {
    return NANOSECONDS.toMillis(nanoTime());
  }

  public static int identityHashCode(@Nullable Object object) {
    Simulation simulation = Simulation.current();
    return simulation.running == null || object == null
        ? 0
        : simulation.caches.lineOf(object, simulation.running).number;
  }

  public static int availableProcessors(Runtime runtime) {
    return Simulation.current().machine.get(Setting.CORES);
  }

  // Thread

  public static Thread currentThread() {
    ModelThread me = Simulation.current().running;
    return me == null ? Thread.currentThread() : me;
  }

  public static long getId(Thread thread) {
    return thread instanceof ModelThread modelled ? modelled.index + 2 : 1;
  }

  public static long threadId(Thread thread) {
    return getId(thread);
  }

  public static void onSpinWait() {
    Simulation simulation = Simulation.current();
    spend(simulation, simulation.pauseNanos);
  }

  @SuppressWarnings("NamedLikeContextualKeyword") // It must be named as its original is.
  public static void yield() {
    Simulation simulation = Simulation.current();
    spend(simulation, simulation.machine.get(Setting.YIELD));
    if (simulation.running != null) {
      simulation.scheduler.offerCore(simulation.running);
    }
  }

  public static boolean interrupted() {
    ModelThread me = Simulation.current().running;
    if (me == null || !me.interruptPending) {
      return false;
    }
    me.interruptPending = false;
    return true;
  }

  // LockSupport

  public static void park() {
    Simulation simulation = Simulation.current();
    simulation.scheduler.park(simulation.thread(), Long.MAX_VALUE);
  }

  public static void park(Object blocker) {
    parkNanos(blocker, Long.MAX_VALUE);
  }

  public static void parkNanos(long nanos) {
    Simulation simulation = Simulation.current();
    if (simulation.running == null) {
      simulation.setUpClock += Math.max(0, nanos);
    } else if (nanos > 0) {
      simulation.scheduler.park(simulation.running, nanos);
    }
  }

  public static void parkNanos(Object blocker, long nanos) {
    setCurrentBlocker(blocker);
    parkNanos(nanos);
    setCurrentBlocker(null);
  }

  public static void parkUntil(Object blocker, long deadlineMillis) {
    parkNanos(blocker, MILLISECONDS.toNanos(deadlineMillis) - nanoTime());
  }

  public static void unpark(@Nullable Thread thread) {
    Simulation simulation = Simulation.current();
    if (simulation.running != null && thread instanceof ModelThread target) {
      simulation.scheduler.unpark(simulation.running, target);
    }
  }

  public static @Nullable Object getBlocker(Thread thread) {
    return thread instanceof ModelThread modelled ? modelled.blocker : null;
  }

  public static void setCurrentBlocker(@Nullable Object blocker) {
    if (currentThread() instanceof ModelThread me) {
      me.blocker = blocker;
    }
  }

  // ThreadLocal and ThreadLocalRandom

  public static @Nullable Object get(ThreadLocal<?> local) {
    ModelThread me = Simulation.current().running;
    if (me == null) {
      return local.get();
    }
    if (!me.locals.containsKey(local)) {
      local.remove(); // So that the real thread computes another initial value.
      me.locals.put(local, local.get());
    }
    return me.locals.get(local);
  }

  public static void set(ThreadLocal<Object> local, Object value) {
    if (currentThread() instanceof ModelThread me) {
      me.locals.put(local, value);
    } else {
      local.set(value);
    }
  }

  public static void remove(ThreadLocal<?> local) {
    if (currentThread() instanceof ModelThread me) {
      me.locals.remove(local);
    } else {
      local.remove();
    }
  }

  public static int nextInt(ThreadLocalRandom random) {
    return Simulation.current().random.nextInt();
  }

  public static int nextInt(ThreadLocalRandom random, int bound) {
    return Simulation.current().random.nextInt(bound);
  }

  public static long nextLong(ThreadLocalRandom random) {
    return Simulation.current().random.nextLong();
  }

  public static long nextLong(ThreadLocalRandom random, long bound) {
    return Simulation.current().random.nextLong(bound);
  }

  private static void spend(Simulation simulation, int nanos) {
    if (simulation.running == null) {
      simulation.setUpClock += nanos;
    } else {
      simulation.running.clock += nanos;
    }
  }
}
