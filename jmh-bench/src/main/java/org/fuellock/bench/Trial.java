package org.fuellock.bench;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.fuellock.bench.loads.Contender;

/**
 * One benchmark method with all its settings. Rows that name equal trials share their forks.
 *
 * @param stretch how many times longer than usual it is measured
 */
record Trial(
    Class<?> load,
    String method,
    int threads,
    Checking mode,
    Placement placement,
    int stretch,
    Map<String, String> params) {
  /** The mode of the forked JVM. */
  enum Checking {
    ERASED("erased", "-Dfuellock.ghost=false"),
    SITES_OFF("sites off", "-Dfuellock.ghost=true -Dfuellock.sites=false"),
    SITES_ON("sites on", "-Dfuellock.ghost=true -Dfuellock.sites=true");

    final String label;
    final String jvmOptions;

    Checking(String label, String jvmOptions) {
      this.label = label;
      this.jvmOptions = jvmOptions;
    }
  }

  static Trial of(Class<?> load, String method, int threads) {
    return new Trial(load, method, threads, Checking.ERASED, Placement.MACHINE, 1, Map.of());
  }

  Trial with(String param, Object value) {
    Map<String, String> more = new HashMap<>(params);
    more.put(param, value.toString());
    return new Trial(load, method, threads, mode, placement, stretch, Map.copyOf(more));
  }

  Trial on(Contender lock) {
    return with("lock", lock);
  }

  Trial in(Checking checking) {
    return new Trial(load, method, threads, checking, placement, stretch, params);
  }

  Trial at(Placement where) {
    return new Trial(load, method, threads, mode, where, stretch, params);
  }

  Trial stretched(int times) {
    return new Trial(load, method, threads, mode, placement, times, params);
  }

  String benchmark() {
    return load.getName() + "." + method;
  }

  @Override
  public String toString() {
    return "%s.%s@%s, %d thr., %s %s"
        .formatted(
            load.getSimpleName(),
            method,
            placement.suffix,
            threads,
            mode.label,
            new TreeMap<>(params));
  }
}
