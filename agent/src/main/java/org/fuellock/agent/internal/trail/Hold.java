package org.fuellock.agent.internal.trail;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.jspecify.annotations.Nullable;

/**
 * Where a thread took a lock or a monitor. The hooks do not see every release, so only the lock
 * itself says whether the thread still has it.
 *
 * @param sync that of a lock, or the object of a monitor
 * @param again the first few other sites at which this hold has taken it
 * @param sealed whether the JDK has taken it in a method that is not meant to call the program
 * @param task the task that is to unlock it
 * @param leftBy the task that ended without unlocking it
 * @param older the thread's other holds
 */
public record Hold(
    Object sync,
    String site,
    List<String> again,
    boolean sealed,
    @Nullable Task task,
    @Nullable Loss leftBy,
    @Nullable Hold older) {
  public static Hold of(Object monitor, String site, boolean sealed, @Nullable Hold older) {
    return new Hold(monitor, site, List.of(), sealed, null, null, older);
  }

  public List<String> sites() {
    List<String> sites = new ArrayList<>(List.of(site));
    sites.addAll(again);
    return sites;
  }

  Hold before(@Nullable Hold rest) {
    return new Hold(sync, site, again, sealed, task, leftBy, rest);
  }

  Hold alsoAt(String another) {
    List<String> sites = new ArrayList<>(again);
    sites.add(another);
    return new Hold(sync, site, List.copyOf(sites), sealed, task, leftBy, older);
  }

  Hold passedTo(@Nullable Task heir, @Nullable Loss loss) {
    return new Hold(sync, site, again, sealed, heir, loss, older);
  }
}
