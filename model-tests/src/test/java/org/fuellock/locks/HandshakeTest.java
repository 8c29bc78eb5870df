package org.fuellock.locks;

import static org.fuellock.locks.Exploration.HANG;

import java.util.List;
import org.fuellock.locks.Exploration.Mode;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.locks.internal.waiting.WaitLimit;
import org.fuellock.locks.internal.waiting.Waiter;
import org.fuellock.testing.Action;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@link Waiter} and {@link Parker} lose no wake-up, even if no timeout comes to the rescue. */
class HandshakeTest {
  /** One waiter needs what two wakers do, so the first wake-up must not spoil the second. */
  static final class TwoWakers extends Scenario {
    private Waiter waiter;
    private volatile boolean first;
    private volatile boolean second;

    @Override
    List<Class<?>> preemptible() {
      return List.of(Waiter.class, Parker.class);
    }

    @Override
    void setUp() {
      waiter = new Waiter();
    }

    @Override
    List<Action> threads() {
      Action waits =
          () -> {
            try (Parker parker = new Parker(waiter, this, WaitLimit.UNLIMITED)) {
              while (!(first && second)) {
                parker.pause();
              }
            }
          };
      return List.of(
          waits,
          () -> {
            first = true;
            waiter.wake();
          },
          () -> {
            second = true;
            waiter.wake();
          });
    }
  }

  private static Exploration exploration(Mode mode) {
    return new Exploration(mode, 2_000, TwoWakers.class);
  }

  @ParameterizedTest
  @EnumSource
  void losesNoWakeUp(Mode mode) throws Exception {
    exploration(mode).assertHolds();
  }

  /** Checked, so this also shows that parking in slices hides nothing from the search. */
  @Test
  void twinThatParksWithoutASecondLookHangs() throws Exception {
    exploration(Mode.CHECKED)
        .replacing(
            Parker.class, "waiter.askToBeWoken();", "waiter.askToBeWoken(); park(limitNanos);")
        .assertCaught(HANG);
  }
}
