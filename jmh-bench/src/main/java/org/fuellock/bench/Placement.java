package org.fuellock.bench;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.locks.Topology;
import org.jspecify.annotations.Nullable;

/** Where a fork runs, and what it is told about the machine. */
enum Placement {
  /** As the launcher itself. */
  MACHINE("machine", "machine's cohorts", null),
  ONE_COHORT("1cohort", "1 cohort", "single"),
  /** Runs the code for several cohorts on any machine. It says nothing about NUMA. */
  TWO_COHORTS("2cohorts", "2 declared cohorts", "0;1"),
  ONE_CPU("1cpu", "1 CPU", "single");

  final String suffix;
  final String label;
  private final @Nullable String topology;

  Placement(String suffix, String label, @Nullable String topology) {
    this.suffix = suffix;
    this.label = label;
    this.topology = topology;
  }

  /** Those that can be had here, and differ from each other. */
  static List<Placement> on(Topology machine, boolean canConfine) {
    List<Placement> placements = new ArrayList<>(List.of(ONE_COHORT, TWO_COHORTS));
    if (canConfine) {
      placements.add(ONE_CPU);
    }
    if (machine.cohorts() > 1 && !Host.isTopologyDeclared()) {
      placements.add(MACHINE);
    }
    return placements;
  }

  /** The JDK's locks know no cohorts, so one trial of theirs serves all that differ only there. */
  Placement forPeer() {
    return this == ONE_CPU ? ONE_CPU : MACHINE;
  }

  List<String> jvmOptions() {
    String value = topology == null ? System.getProperty(Host.TOPOLOGY_PROPERTY) : topology;
    return value == null ? List.of() : List.of("-D" + Host.TOPOLOGY_PROPERTY + "=" + value);
  }
}
