package org.fuellock.locks.internal.cpu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fuellock.locks.Topology;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both routes, for real: child JVMs are pinned to two CPUs that a made-up sysfs keeps apart. */
@ErasedOnly
class CurrentCpuTest {
  private static final String ALLOWED = "Cpus_allowed_list:";

  @TempDir private Path root;
  private int[] cpus;

  @BeforeEach
  void splitTwoCpus() throws IOException {
    assumeTrue(Files.exists(ProcStat.FILE), "needs Linux");
    assumeTrue(
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
            .anyMatch(dir -> Files.isExecutable(Path.of(dir, "taskset"))),
        "needs taskset");
    cpus =
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith(ALLOWED))
            .flatMapToInt(line -> CpuSets.parseList(line.substring(ALLOWED.length())).stream())
            .toArray();
    assumeTrue(cpus.length >= 2, "needs two CPUs");
    new FakeSysfs(root).node(0, "" + cpus[0]).node(1, "" + cpus[1]);
  }

  @Test
  void procfsIsUsedWithoutNativeAccess() throws Exception {
    String need =
        Runtime.version().feature() < 22 ? "Java 22" : "--enable-native-access=ALL-UNNAMED";
    assertRoute(List.of(), "from /proc/thread-self/stat (the native call needs " + need + ")");
  }

  @Test
  void schedGetCpuIsUsedWithNativeAccess() throws Exception {
    assumeTrue(Runtime.version().feature() >= 22, "needs Java 22");
    assertRoute(List.of("--enable-native-access=ALL-UNNAMED"), "from sched_getcpu");
  }

  private void assertRoute(List<String> jvmOptions, String route) throws Exception {
    for (int cohort = 0; cohort < 2; cohort++) {
      List<String> command = new ArrayList<>(List.of("taskset", "-c", "" + cpus[cohort]));
      command.addAll(
          ChildJvm.command(
              jvmOptions, Pinned.class, root.toString(), "" + cohort, "" + cpus[1 - cohort]));
      ChildJvm child = ChildJvm.run(command).assertSucceeded();
      assertTrue(child.out().contains(route), child.out());
      assertEquals("", child.err());
    }
  }

  /** Takes a sysfs tree, the cohort that it starts in, and a CPU of the other cohort to move to. */
  static final class Pinned {
    public static void main(String[] args) throws Exception {
      int cohort = Integer.parseInt(args[1]);
      // The JVM gives this name to the kernel, which puts it in the stat file as it is.
      Actor.start("a) R 1 (b c", () -> lookUpAndMove(Path.of(args[0]), cohort, args[2])).join();
    }

    private static void lookUpAndMove(Path root, int cohort, String otherCpu) throws Exception {
      Thread.currentThread().interrupt();
      Topology topology = Topology.fromSysfs(root);
      assertEquals(cohort, topology.currentCohort(), topology::toString);
      assertTrue(Thread.interrupted());

      String tid = Path.of("/proc/thread-self").toRealPath().getFileName().toString();
      ChildJvm.run(List.of("taskset", "-pc", otherCpu, tid)).assertSucceeded();
      Thread.currentThread().interrupt();
      while (topology.currentCohort() == cohort) {
        Thread.onSpinWait();
      }
      assertTrue(Thread.interrupted());
      System.out.println(topology);
    }
  }
}
