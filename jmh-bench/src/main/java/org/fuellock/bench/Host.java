package org.fuellock.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fuellock.locks.Topology;

/** Describes where a run took place. */
final class Host {
  static final String TOPOLOGY_PROPERTY = "fuellock.topology";

  private Host() {}

  /** As a Markdown list. */
  static String describe(Topology topology) throws IOException {
    return "- JDK: %s %s\n- CPU: %s\n- Topology: %s"
        .formatted(
            System.getProperty("java.vm.name"), Runtime.version(), cpu(), topology(topology));
  }

  static String cpu() throws IOException {
    return "%s, %d CPUs, %s %s"
        .formatted(
            cpuModel(),
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.name"),
            System.getProperty("os.arch"));
  }

  private static String cpuModel() throws IOException {
    Path info = Path.of("/proc/cpuinfo");
    List<String> lines = Files.isReadable(info) ? Files.readAllLines(info) : List.of();
    return lines.stream()
        .filter(line -> line.startsWith("model name"))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst()
        .orElse("unknown model");
  }

  static String topology(Topology topology) {
    if (topology.cohorts() == 1) {
      return "one cohort. Moves are counted between injected cohorts, so nothing here is a NUMA measurement.";
    }
    return topology.cohorts()
        + (isTopologyDeclared()
            ? " cohorts, declared by `fuellock.topology`. They may not be the machine's own."
            : " cohorts. Moves are counted on this real topology.");
  }

  static boolean isTopologyDeclared() {
    return System.getProperty(TOPOLOGY_PROPERTY, "").contains(";");
  }
}
