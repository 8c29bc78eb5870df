package org.fuellock.agent.internal.record;

import org.jspecify.annotations.Nullable;

/** For {@code fuellock.fuel=measure}: the most fuel that any thread, task or test has used. */
public final class FuelUsage {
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
    ThreadRegistry.all().forEach(record -> record.meter.close());
    synchronized (this) {
      String tests =
          test == null
              ? ""
              : " The most that a test used was " + mostOfTests + ", by " + test + ".";
      return "This run needs -Dfuellock.fuel=" + Math.max(1, mostOfAll) + " or more." + tests;
    }
  }
}
