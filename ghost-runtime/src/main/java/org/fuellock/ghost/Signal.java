package org.fuellock.ghost;

import org.fuellock.ghost.internal.rules.Rules;
import org.fuellock.ghost.internal.state.Obligation;

/**
 * A promise that something will happen. Until it is set, exactly one thread has the
 * <b>obligation</b> to set it, and other threads may justify their waiting by {@linkplain
 * Ghost#expect expecting} it.
 */
public class Signal {
  @SuppressWarnings("NullAway") // Erased, nothing reads the field.
  static final Signal INERT = new Signal(null);

  final Obligation obligation;

  private Signal(Obligation obligation) {
    this.obligation = obligation;
  }

  static Signal of(Obligation obligation) {
    return (Signal) obligation.handle(() -> new Signal(obligation));
  }

  /**
   * Sets this signal, which meets the current thread's obligation. Make the awaited thing true
   * first, then call this. The paper's {@code SetSignal}.
   *
   * @throws ProgressViolation if it is set already, or the obligation is another thread's
   */
  public void set() {
    if (Ghost.ENABLED) {
      Rules.setSignal(Rules.currentThread(), obligation);
    }
  }

  @Override
  public String toString() {
    return Ghost.ENABLED ? obligation.toString() : "erased signal";
  }
}
