package org.fuellock.locks.internal.cpu;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the sysfs tree of a made-up machine. */
record FakeSysfs(Path root) {

  FakeSysfs online(String cpus) throws IOException {
    return write("cpu/online", cpus);
  }

  FakeSysfs node(int node, String cpus) throws IOException {
    return write("node/node" + node + "/cpulist", cpus);
  }

  /** Gives each of the CPUs an L1 cache of its own and an L3 cache that they share. */
  FakeSysfs l3(String cpus) throws IOException {
    for (int cpu : CpuSets.parseList(cpus).stream().toArray()) {
      String cache = "cpu/cpu" + cpu + "/cache/";
      write(cache + "index0/level", "1").write(cache + "index0/shared_cpu_list", "" + cpu);
      write(cache + "index3/level", "3").write(cache + "index3/shared_cpu_list", cpus);
    }
    return this;
  }

  FakeSysfs write(String name, String line) throws IOException {
    Path file = path(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, line + "\n");
    return this;
  }

  Path path(String name) {
    return root.resolve("devices/system").resolve(name);
  }
}
