package org.fuellock.simulator.cell;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A lock that the simulator can run. */
public enum Contender {
  JDK("ReentrantLock"),
  JDK_FAIR("fair ReentrantLock"),
  DROP_IN("ReentrantCohortLock"),
  DROP_IN_BLIND("ReentrantCohortLock, told of 1 cohort"),
  TICKET("TicketLock"),
  COHORT("CohortLock"),
  PRINTED_TICKET("ticket lock as printed (only spins)"),
  PRINTED_COHORT("cohort lock as printed (only spins)"),
  MCS("MCS lock (only spins)"),
  COHORT_MCS("cohort of MCS locks (only spins)");

  private final String title;

  Contender(String title) {
    this.title = title;
  }

  public static Contender parse(String key) {
    List<String> keys = Arrays.stream(values()).map(Contender::key).toList();
    if (!keys.contains(key)) {
      throw new IllegalArgumentException("there is no lock \"" + key + "\", only " + keys);
    }
    return values()[keys.indexOf(key)];
  }

  /** Returns its name on the command line and in tables. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String title() {
    return title;
  }

  /** Returns whether it never parks, and so has no conditions. */
  public boolean onlySpins() {
    return this == PRINTED_TICKET || this == PRINTED_COHORT || this == MCS || this == COHORT_MCS;
  }

  boolean barges() {
    return this == JDK || this == DROP_IN || this == DROP_IN_BLIND;
  }
}
