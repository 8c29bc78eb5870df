package org.fuellock.locks.internal.cpu;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The CPUs of each cohort.
 *
 * @param cohorts disjoint, non-empty sets; none at all if nothing is known
 * @param origin where they came from, in words for {@code Topology.toString}
 */
public record CpuLayout(List<BitSet> cohorts, String origin) {

  public static CpuLayout unknown(String why) {
    return new CpuLayout(List.of(), why);
  }

  /**
   * Parses CPU lists separated by semicolons.
   *
   * @throws IllegalArgumentException if a list is malformed or empty, or two overlap
   */
  public static CpuLayout parse(String lists, String origin) {
    List<BitSet> cohorts = new ArrayList<>();
    BitSet taken = new BitSet();
    for (String list : lists.split(";", -1)) {
      BitSet cpus = CpuSets.parseList(list);
      if (cpus.isEmpty()) {
        throw new IllegalArgumentException("cohort " + cohorts.size() + " has no CPU");
      }
      if (taken.intersects(cpus)) {
        taken.and(cpus);
        throw new IllegalArgumentException("CPU " + taken.nextSetBit(0) + " is in two cohorts");
      }
      taken.or(cpus);
      cohorts.add(cpus);
    }
    return new CpuLayout(cohorts, origin);
  }

  /** Returns the cohort of every CPU up to the highest known one, with 0 in the gaps. */
  public int[] cohortByCpu() {
    int[] table = new int[cohorts.stream().mapToInt(BitSet::length).max().orElse(0)];
    for (int i = 0; i < cohorts.size(); i++) {
      for (int cpu : cohorts.get(i).stream().toArray()) {
        table[cpu] = i;
      }
    }
    return table;
  }

  /** Shows the cohorts in the form that {@link #parse} takes, then their origin. */
  @Override
  public String toString() {
    return cohorts.isEmpty()
        ? origin
        : "CPUs " + cohorts.stream().map(CpuSets::toList).collect(joining(";")) + " " + origin;
  }
}
