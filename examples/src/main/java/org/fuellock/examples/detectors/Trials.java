package org.fuellock.examples.detectors;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Runs each of some programs under each of some detectors, a few at a time, as they mostly wait.
 */
final class Trials implements AutoCloseable {
  private static final int AT_ONCE = 5;

  private record Trial(Hang hang, Detector detector) {}

  private final ExecutorService pool = Executors.newFixedThreadPool(AT_ONCE);
  private final Map<Trial, Future<Outcome>> outcomes = new HashMap<>();

  Trials(List<Hang> hangs, List<Detector> detectors) {
    for (Hang hang : hangs) {
      for (Detector detector : detectors) {
        outcomes.put(new Trial(hang, detector), pool.submit(() -> detector.examine(hang)));
      }
    }
  }

  /** Waits for one of the runs. */
  Outcome outcome(Hang hang, Detector detector) throws InterruptedException {
    try {
      return Objects.requireNonNull(outcomes.get(new Trial(hang, detector))).get();
    } catch (ExecutionException e) {
      throw new IllegalStateException(Objects.requireNonNull(e.getCause()).getMessage(), e);
    }
  }

  /** Stops the runs that are left, which destroys their JVMs. */
  @Override
  public void close() {
    pool.shutdownNow();
  }
}
