package org.fuellock.simulator.engine;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Random;
import org.fuellock.simulator.engine.Machine.Setting;
import org.fuellock.simulator.engine.ModelThread.Phase;

/**
 * Gives cores to threads, and runs the thread that is earliest in virtual time.
 *
 * <p>Threads without a core wait in one queue, in order of arrival. A thread keeps its core until
 * it parks, or until it yields or uses up its time slice while that queue is not empty.
 */
final class Scheduler {
  private final EventQueue events = new EventQueue();
  private final Queue<ModelThread> runQueue = new ArrayDeque<>();
  private final Machine machine;
  private final Random random;
  private final int cohorts;
  private final int syscallNanos;

  /** For each core, the last thread that ran on it. */
  private final ModelThread[] occupants;

  /** For each core, when it became busy, or when it becomes idle. */
  private final long[] since;

  private long idleCores;
  private long busyNanos;
  private long horizon;

  Scheduler(Machine machine, Random random) {
    int cores = machine.get(Setting.CORES);
    this.machine = machine;
    this.random = random;
    this.cohorts = machine.get(Setting.COHORTS);
    this.syscallNanos = machine.get(Setting.SYSCALL);
    this.occupants = new ModelThread[cores];
    this.since = new long[cores];
    this.idleCores = -1L >>> (Long.SIZE - cores);
  }

  void start(ModelThread thread) {
    thread.core = thread.index % occupants.length;
    events.add(thread, horizon);
  }

  void runUntil(long time, Simulation simulation) {
    horizon = time;
    while (events.nextTime() < time) {
      ModelThread thread = events.removeFirst();
      thread.clock = thread.due;
      if (thread.phase == Phase.PARKED || thread.phase == Phase.WAKING) {
        place(thread);
      } else {
        thread.phase = Phase.RUNNING;
        simulation.resume(thread);
      }
    }
  }

  /** Returns the time that all cores together have been busy so far. */
  long busyNanos() {
    long total = busyNanos;
    for (int core = 0; core < since.length; core++) {
      total += isIdle(core) ? Math.min(0, horizon - since[core]) : horizon - since[core];
    }
    return total;
  }

  /** Lets every thread run first that is more than the tolerance behind the caller. */
  void awaitTurn(ModelThread me, int toleranceNanos) {
    if (me.clock - toleranceNanos > events.nextTime() || me.clock >= horizon) {
      events.add(me, me.clock);
      Coroutine.suspend();
    }
  }

  void preemptIfDue(ModelThread me) {
    if (me.clock >= me.sliceEnd) {
      me.sliceEnd = me.clock + machine.get(Setting.SLICE);
      offerCore(me);
    }
  }

  /** Goes to the back of the run queue, unless that is empty. */
  void offerCore(ModelThread me) {
    awaitTurn(me, 0);
    if (!runQueue.isEmpty()) {
      me.phase = Phase.WAKING;
      runQueue.add(me);
      leaveCore(me);
      Coroutine.suspend();
    }
  }

  /** Spins without running, until {@link #endWatch} or the end of the time slice. */
  void watch(ModelThread me) {
    me.phase = Phase.WATCHING;
    events.add(me, Math.max(me.clock, me.sliceEnd));
    Coroutine.suspend();
  }

  /** Lets the core's thread go on at the first turn of its spin loop that follows the time. */
  void endWatch(int core, long time, int turnNanos) {
    ModelThread thread = occupants[core];
    if (thread.phase == Phase.WATCHING) {
      long turns = Math.max(0, time - thread.clock + turnNanos - 1) / turnNanos;
      events.add(thread, thread.clock + turns * turnNanos);
    }
  }

  void park(ModelThread me, long nanos) {
    awaitTurn(me, 0);
    if (!me.permit && !me.interruptPending) {
      me.phase = Phase.PARKED;
      if (nanos < Long.MAX_VALUE / 2) {
        events.add(me, me.clock + nanos + machine.get(Setting.SLACK));
      }
      leaveCore(me);
      Coroutine.suspend();
    }
    me.permit = false;
  }

  void unpark(ModelThread me, ModelThread target) {
    awaitTurn(me, 0);
    target.permit = true;
    if (target.phase == Phase.PARKED) {
      target.phase = Phase.WAKING;
      long asleepAt = target.clock + syscallNanos;
      events.add(target, Math.max(me.clock, asleepAt) + machine.get(Setting.WAKE));
      me.clock += syscallNanos;
    } else {
      me.clock += machine.get(Setting.NEAR); // Only the permit's line moves.
    }
  }

  void leaveCore(ModelThread me) {
    int core = me.core;
    long freeAt = me.clock + syscallNanos;
    busyNanos += freeAt - since[core];
    since[core] = freeAt;
    idleCores |= 1L << core;
    ModelThread next = runQueue.poll();
    if (next != null) {
      occupy(next, core, freeAt);
    }
  }

  private void place(ModelThread thread) {
    if (idleCores == 0) {
      thread.phase = Phase.WAKING;
      runQueue.add(thread);
    } else {
      int core = idleCoreFor(thread);
      occupy(thread, core, Math.max(thread.clock, since[core]));
    }
  }

  /** Prefers the thread's last core, then its cohort, unless this wake-up is one that migrates. */
  private int idleCoreFor(ModelThread thread) {
    if (random.nextInt(100) >= machine.get(Setting.MIGRATE)) {
      if (isIdle(thread.core)) {
        return thread.core;
      }
      for (int core = thread.core % cohorts; core < since.length; core += cohorts) {
        if (isIdle(core)) {
          return core;
        }
      }
    }
    long candidates = idleCores;
    for (int skipped = random.nextInt(Long.bitCount(idleCores)); skipped > 0; skipped--) {
      candidates &= candidates - 1;
    }
    return Long.numberOfTrailingZeros(candidates);
  }

  private void occupy(ModelThread thread, int core, long time) {
    idleCores &= ~(1L << core);
    since[core] = Math.max(since[core], time - syscallNanos); // The switch is busy time too.
    occupants[core] = thread;
    thread.core = core;
    thread.cohort = core % cohorts;
    thread.phase = Phase.RUNNING;
    thread.sliceEnd = time + machine.get(Setting.SLICE);
    events.add(thread, time);
  }

  private boolean isIdle(int core) {
    return (idleCores & (1L << core)) != 0;
  }
}
