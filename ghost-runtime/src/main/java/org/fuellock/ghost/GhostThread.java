package org.fuellock.ghost;

import java.util.Objects;
import org.fuellock.ghost.internal.rules.Waits;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * A thread as the rules see it: an owner of obligations and permissions. Each {@linkplain Ghost#run
 * run}, {@linkplain Ghost#fork fork} and {@linkplain Ghost#task task} is one, and so is any other
 * Java thread from its first use of ghost code.
 */
public class GhostThread {
  static final GhostThread INERT = erased(null);

  final ThreadState state;
  private final @Nullable Thread erasedFork;

  private GhostThread(ThreadState state, @Nullable Thread erasedFork) {
    this.state = state;
    this.erasedFork = erasedFork;
  }

  static GhostThread of(ThreadState state) {
    return (GhostThread) state.handle(() -> new GhostThread(state, null));
  }

  @SuppressWarnings("NullAway") // Erased, nothing reads the state.
  static GhostThread erased(@Nullable Thread fork) {
    return new GhostThread(null, fork);
  }

  /**
   * Waits for this thread to end, however it ends. It takes no fuel. In erased mode only the result
   * of {@link Ghost#fork} stands for a thread; joining any other value returns at once.
   *
   * @throws InterruptedException if the caller is interrupted
   * @throws ProgressViolation if this thread cannot end until the caller moves on
   */
  public void join() throws InterruptedException {
    if (Ghost.ENABLED) {
      Waits.join(state);
    } else if (erasedFork != null) {
      erasedFork.join();
    }
  }

  @Override
  public String toString() {
    return Ghost.ENABLED ? state.toString() : Objects.toString(erasedFork, "erased thread");
  }
}
