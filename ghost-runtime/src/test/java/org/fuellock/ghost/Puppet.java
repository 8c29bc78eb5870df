package org.fuellock.ghost;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.UnaryOperator;
import org.fuellock.ghost.internal.run.Run;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;

/** A ghost thread that does what it is told, so that a test chooses the interleaving. */
final class Puppet implements AutoCloseable {
  private static final Runnable END = new FutureTask<>(() -> null);

  private final BlockingQueue<Runnable> commands = new LinkedBlockingQueue<>();
  private final Actor actor;
  final GhostThread thread;

  private Puppet(UnaryOperator<Runnable> frame) {
    actor = Actor.start("puppet", frame.apply(Action.unchecked(this::obey))::run);
    thread = get(Ghost::current);
  }

  /** A plain Java thread, which never runs {@code Finish}. */
  static Puppet plain() {
    return new Puppet(body -> body);
  }

  static Puppet unmetered() {
    return new Puppet(body -> () -> Ghost.run(body));
  }

  static Puppet metered(Degree fuel) {
    return new Puppet(body -> () -> Ghost.run(fuel, body));
  }

  /** A child of the current ghost thread. */
  static Puppet forked(Signal... obligations) {
    return new Puppet(body -> Ghost.task(body, obligations));
  }

  private void obey() throws InterruptedException {
    for (Runnable command = commands.take(); command != END; command = commands.take()) {
      command.run();
    }
  }

  /** Has the puppet run the command, and returns or throws its outcome. */
  <T> T get(Callable<T> command) {
    FutureTask<T> outcome = new FutureTask<>(command);
    commands.add(outcome);
    try {
      return outcome.get();
    } catch (ExecutionException e) {
      throw Run.rethrow(e.getCause());
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  void run(Action command) {
    get(
        () -> {
          command.run();
          return null;
        });
  }

  Signal owe(String name) {
    return get(() -> Ghost.newSignal(name));
  }

  Signal owe(String name, Level level) {
    return Ghost.newSignal(thread, name, level);
  }

  /** Lets the thread end, and returns what that threw, if anything. */
  Throwable finish() {
    commands.add(END);
    return actor.outcome();
  }

  /** Ends the thread, whatever it still owes. */
  @Override
  public void close() {
    finish();
  }
}
