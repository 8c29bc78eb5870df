package org.fuellock.ghost.internal.rules;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.state.Fuel;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.fuellock.ghost.internal.state.ViolationListener;
import org.jspecify.annotations.Nullable;

/** The ghost threads of one task: a fork that is made now, and a copy for each later execution. */
public final class Executions {
  private final Site origin = Site.here();
  private final AtomicReference<@Nullable ThreadState> unstarted;
  private final @Nullable Fuel stock;
  private final @Nullable ViolationListener listener;

  public Executions(List<Obligation> obligations) {
    ThreadState first = Lifecycle.fork(obligations, origin);
    unstarted = new AtomicReference<>(first);
    stock = first.copyOfFuel();
    listener = first.listener;
  }

  public @Nullable ThreadState unstarted() {
    return unstarted.get();
  }

  public ThreadState next() {
    ThreadState first = unstarted.getAndSet(null);
    return first != null
        ? first
        : new ThreadState(stock == null ? null : stock.copy(), listener, origin);
  }
}
