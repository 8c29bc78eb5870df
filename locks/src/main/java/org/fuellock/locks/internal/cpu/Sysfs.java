package org.fuellock.locks.internal.cpu;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the cohorts in a sysfs tree: the online CPUs that share a NUMA node and an L3 cache.
 *
 * <p>There are three sources: the online list, the nodes and the caches. One bad file discards its
 * whole source. Skipping that file alone would leave its CPUs with no node or no L3, and so split
 * them off into a cohort that the machine does not have.
 */
public final class Sysfs {
  /** Room for the longest list of CPUs below {@link CpuSets#CPU_LIMIT}. */
  private static final int MAX_FILE_BYTES = 1 << 17;

  private static final int SMALL_CACHE_CPUS = 4;

  private static final Pattern NODE = Pattern.compile("node([0-9]{1,9})");
  private static final Pattern CACHE = Pattern.compile("index([0-9]{1,9})");

  private interface Source<T> {
    T read() throws IOException;
  }

  private final Path root;
  private final Path cpuDir;
  private final List<String> faults = new ArrayList<>();

  private Sysfs(Path root) {
    this.root = root;
    this.cpuDir = root.resolve("devices/system/cpu");
  }

  /** Never throws on account of the files: the layout's origin tells what was wrong with them. */
  public static CpuLayout read(Path root) {
    return new Sysfs(root).layout();
  }

  private CpuLayout layout() {
    Map<Integer, Integer> nodeByCpu = readOr(Map.of(), "NUMA nodes", this::nodeByCpu);
    BitSet online = readOr(new BitSet(), "the online list", this::online);
    if (online.isEmpty()) {
      nodeByCpu.keySet().forEach(online::set);
    }
    if (online.isEmpty()) {
      return CpuLayout.unknown("no CPUs found in " + root + String.join("", faults));
    }
    Map<Integer, BitSet> l3ByCpu = readOr(Map.of(), "L3 caches", () -> l3ByCpu(online));

    long caches = l3ByCpu.values().stream().distinct().count();
    Map<Integer, BitSet> dividing = withoutManySmall(l3ByCpu, nodeByCpu);

    // Filled in ascending order of CPU, which numbers the cohorts by their lowest. The key is
    // not a record, since on Java 17 hashing one keeps its class loader alive for good.
    Map<List<?>, BitSet> cohorts = new LinkedHashMap<>();
    for (int cpu : online.stream().toArray()) {
      List<?> place = Arrays.asList(nodeByCpu.get(cpu), dividing.get(cpu));
      cohorts.computeIfAbsent(place, unused -> new BitSet()).set(cpu);
    }
    long nodes =
        online.stream().mapToObj(nodeByCpu::get).filter(Objects::nonNull).distinct().count();
    return new CpuLayout(
        List.copyOf(cohorts.values()),
        "from "
            + root
            + " (NUMA nodes: "
            + nodes
            + ", L3 caches: "
            + caches
            + (dividing.size() < l3ByCpu.size() ? ", the smallest ignored)" : ")")
            + String.join("", faults));
  }

  /**
   * Leaves out the small caches of each node that has more than two. Cohorts have no hierarchy, so
   * those would hide the node, and each holds too few threads to keep a lock busy. A guest that is
   * given a socket for each CPU is the extreme case.
   */
  private static Map<Integer, BitSet> withoutManySmall(
      Map<Integer, BitSet> l3ByCpu, Map<Integer, Integer> nodeByCpu) {
    Map<Integer, Set<BitSet>> smallByNode = new HashMap<>();
    l3ByCpu.forEach(
        (cpu, sharers) -> {
          if (sharers.cardinality() <= SMALL_CACHE_CPUS) {
            smallByNode.computeIfAbsent(nodeByCpu.get(cpu), unused -> new HashSet<>()).add(sharers);
          }
        });
    Map<Integer, BitSet> kept = new HashMap<>(l3ByCpu);
    kept.entrySet()
        .removeIf(
            entry -> {
              Set<BitSet> small = smallByNode.getOrDefault(nodeByCpu.get(entry.getKey()), Set.of());
              return small.size() > 2 && small.contains(entry.getValue());
            });
    return kept;
  }

  private <T> T readOr(T nothing, String name, Source<T> source) {
    try {
      return source.read();
    } catch (IOException | DirectoryIteratorException | SecurityException e) {
      faults.add("; ignored " + name + ": " + e.getMessage());
      return nothing;
    }
  }

  private BitSet online() throws IOException {
    return parse(cpuDir.resolve("online"), CpuSets::parseList).orElseGet(BitSet::new);
  }

  private Map<Integer, Integer> nodeByCpu() throws IOException {
    Map<Integer, Integer> nodeByCpu = new HashMap<>();
    // In ascending order, so the lowest node keeps a CPU that faulty firmware gives to several.
    for (var node : numbered(root.resolve("devices/system/node"), NODE).entrySet()) {
      listOrMask(node.getValue(), "cpulist", "cpumap").orElseGet(BitSet::new).stream()
          .forEach(cpu -> nodeByCpu.putIfAbsent(cpu, node.getKey()));
    }
    return nodeByCpu;
  }

  private Map<Integer, BitSet> l3ByCpu(BitSet online) throws IOException {
    Map<Integer, BitSet> l3ByCpu = new HashMap<>();
    for (int cpu : online.stream().toArray()) {
      for (Path cache : numbered(cpuDir.resolve("cpu" + cpu + "/cache"), CACHE).values()) {
        if (parse(cache.resolve("level"), Sysfs::parseLevel).orElse(0) == 3) {
          l3ByCpu.put(
              cpu,
              listOrMask(cache, "shared_cpu_list", "shared_cpu_map")
                  .filter(sharers -> !sharers.isEmpty())
                  .orElseThrow(() -> new IOException(cache + ": names no CPUs")));
          break;
        }
      }
    }
    return l3ByCpu;
  }

  private static int parseLevel(String text) {
    String level = text.strip();
    if (!level.matches("[0-9]")) {
      throw new IllegalArgumentException("not a cache level");
    }
    return Integer.parseInt(level);
  }

  private static Optional<BitSet> listOrMask(Path dir, String list, String mask)
      throws IOException {
    Optional<BitSet> cpus = parse(dir.resolve(list), CpuSets::parseList);
    return cpus.isPresent() ? cpus : parse(dir.resolve(mask), CpuSets::parseMask);
  }

  /** Returns nothing for a file that is not there, and throws for one that is there but bad. */
  private static <T> Optional<T> parse(Path file, Function<String, T> parser) throws IOException {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    if (!Files.isRegularFile(file)) { // Opening a pipe could block for ever.
      throw new IOException(file + ": not a regular file");
    }
    String text = KernelFiles.head(file, MAX_FILE_BYTES);
    if (text.length() == MAX_FILE_BYTES) {
      throw new IOException(file + ": too long");
    }
    try {
      return Optional.of(parser.apply(text));
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }

  /** Returns the entries whose names match, by the number in the name. Numbers may have gaps. */
  private static SortedMap<Integer, Path> numbered(Path dir, Pattern name) throws IOException {
    SortedMap<Integer, Path> found = new TreeMap<>();
    if (Files.exists(dir)) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(dir)) {
        for (Path entry : entries) {
          Matcher matcher = name.matcher(String.valueOf(entry.getFileName()));
          if (matcher.matches()) {
            found.put(Integer.parseInt(matcher.group(1)), entry);
          }
        }
      } catch (IOException e) {
        throw new IOException(dir + ": not a readable directory", e);
      }
    }
    return found;
  }
}
