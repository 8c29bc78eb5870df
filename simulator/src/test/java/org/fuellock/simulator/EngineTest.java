package org.fuellock.simulator;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.fuellock.simulator.engine.Hooks;
import org.fuellock.simulator.engine.JdkCalls;
import org.fuellock.simulator.engine.Machine;
import org.fuellock.simulator.engine.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class EngineTest {
  private final List<Long> times = new ArrayList<>();
  private Thread sleeper;

  @ParameterizedTest
  @CsvSource({"socket, 48", "xeon, 136"})
  void aMissCostsTheLatencyAndAHitOneNanosecond(String machine, long latency) {
    Object line = new Object();
    run(
        machine,
        model -> {
          model.start(() -> Hooks.write(line));
          model.start(
              () -> {
                model.work(1000);
                for (int i = 0; i < 2; i++) {
                  Hooks.read(line);
                  times.add(model.now());
                }
              });
        });
    assertEquals(List.of(1001 + latency, 1002 + latency), times);
  }

  @Test
  void aWakeUpCostsTheWakerACallAndDelaysTheSleeper() {
    run(
        "xeon:wake=700:syscall=100",
        model -> {
          model.start(
              () -> {
                sleeper = JdkCalls.currentThread();
                JdkCalls.park();
                times.add(model.now());
              });
          model.start(
              () -> {
                model.work(1000);
                JdkCalls.unpark(sleeper);
                times.add(model.now());
              });
        });
    assertEquals(List.of(1100L, 1700L), times);
  }

  @Test
  void aSpinnerLosesItsCoreAtTheEndOfItsSlice() {
    Object line = new Object();
    run(
        "socket:cores=1:slice=5000:syscall=100:pause=9",
        model -> {
          model.start(
              () -> {
                while (times.isEmpty()) {
                  Hooks.read(line);
                  JdkCalls.onSpinWait();
                }
              });
          model.start(() -> times.add(model.now()));
        });
    assertEquals(5100, times.get(0), 10.0);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "100, 2"})
  void aThreadChangesCohortOnlyIfWakeUpsMigrate(int percent, int cohorts) {
    Set<Integer> seen = new HashSet<>();
    run(
        "xeon:migrate=" + percent,
        model ->
            model.start(
                () -> {
                  while (true) {
                    seen.add(Hooks.cohort());
                    JdkCalls.parkNanos(1);
                  }
                }));
    assertEquals(cohorts, seen.size());
  }

  private static void run(String machine, Consumer<Simulation> setUp) {
    Simulation.run(
        Machine.parse(machine),
        1,
        model -> {
          setUp.accept(model);
          model.runUntil(1_000_000);
          return model;
        });
  }
}
