package org.fuellock.agent.internal.trail;

import org.jspecify.annotations.Nullable;

/** The most fuel that any one budget has come to. */
public final class Usage {
  private volatile long mostOfAll;
  private long mostOfTests;
  private @Nullable String test;

  /** A descriptor is JUnit's own, and its text ends with the test's unique id. */
  void add(long units, @Nullable Object descriptor) {
    if (units > mostOfAll || descriptor != null) {
      synchronized (this) {
        mostOfAll = Math.max(mostOfAll, units);
        if (descriptor != null && units > mostOfTests) {
          mostOfTests = units;
          test = descriptor.toString().replaceFirst("^\\w+: ", "");
        }
      }
    }
  }

  public String summary() {
    Trails.all().forEach(trail -> trail.meter.close());
    synchronized (this) {
      String tests =
          test == null
              ? ""
              : " The most that a test used was " + mostOfTests + ", by " + test + ".";
      return "This run needs -Dfuellock.fuel=" + Math.max(1, mostOfAll) + " or more." + tests;
    }
  }
}
