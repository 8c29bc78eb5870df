package org.fuellock.agent.internal.watchdog;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.detect.Hang;
import org.fuellock.agent.internal.detect.Liveness;
import org.fuellock.agent.internal.enforce.VictimSelector;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.report.StallWarning;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/** Prints one stall warning for each wait of {@code main} or a test that lasts too long. */
final class StallReporter {
  private final Set<ThreadSample> considered = Collections.newSetFromMap(new WeakHashMap<>());

  void check(@Nullable Duration limit, List<Hang> hangs, WaitForGraph graph) {
    if (limit == null) {
      return;
    }
    long limitNanos = limit.toNanos();
    long now = System.nanoTime();
    for (ThreadSample sample : graph.snapshot.samples()) {
      boolean watched = sample.record.isMain() || VictimSelector.isTestBody(sample.record);
      if (watched
          && sample.isSettled()
          && now - sample.sinceNanos >= limitNanos
          && considered.add(sample)) {
        boolean reported = hangs.stream().anyMatch(hang -> hang.members().contains(sample));
        if (!reported && isProgramsWait(sample, graph)) {
          StandardError.print(StallWarning.of(sample, "after " + words(limit), graph));
        }
      }
    }
  }

  /** A sleep waits for nobody. */
  private static boolean isProgramsWait(ThreadSample sample, WaitForGraph graph) {
    Activity activity = ActivityClassifier.of(sample);
    return CodeOwner.hasProgram(sample.stack())
        && !Liveness.isRunnersWait(sample)
        && (graph.of(sample) != null || (activity != Activity.SLEEP && activity != Activity.RUN));
  }

  private static String words(Duration duration) {
    return duration.toMillisPart() == 0 ? duration.toSeconds() + " s" : duration.toMillis() + " ms";
  }
}
