package org.fuellock.agent.internal.trail;

import java.util.List;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.jspecify.annotations.Nullable;

/**
 * Where a thread took a lock. The hooks do not see every unlock, so only the lock itself says
 * whether the thread still has it.
 *
 * @param sites the first few since the thread last did not hold it
 * @param task the task that is to unlock it
 * @param leftBy the task that ended without unlocking it
 * @param older the thread's other holds
 */
public record Hold(
    Object sync,
    List<String> sites,
    @Nullable Task task,
    @Nullable Loss leftBy,
    @Nullable Hold older) {

  Hold before(@Nullable Hold rest) {
    return new Hold(sync, sites, task, leftBy, rest);
  }
}
