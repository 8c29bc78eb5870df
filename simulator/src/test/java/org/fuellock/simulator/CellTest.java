package org.fuellock.simulator;

import static org.fuellock.simulator.cell.Contender.JDK;
import static org.fuellock.simulator.cell.Contender.MCS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.fuellock.simulator.cell.Cell;
import org.fuellock.simulator.cell.Contender;
import org.fuellock.simulator.cell.Figures;
import org.fuellock.simulator.cell.Row;
import org.fuellock.simulator.locks.Catalogue;
import org.fuellock.simulator.locks.Oddities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class CellTest {
  @ParameterizedTest
  @CsvSource({
    "xeon, 4/50/1000, DROP_IN",
    "xeon:migrate=50, 4/50/1000, COHORT",
    "small, 4/50/1000, TICKET",
    "epyc, 4/50/1000/8, DROP_IN",
    "epyc, 4/50/1000/8, JDK"
  })
  void twoRunsAgree(String machine, String load, Contender contender) {
    Cell cell = cell(machine, "12", load, contender);
    Figures first = cell.run(Catalogue.class);
    assertTrue(first.throughput() > 0);
    assertEquals(first, cell.run(Catalogue.class));
  }

  @Test
  void aSaturatedLockIsBoundByItsCriticalSection() {
    Figures figures = cell("xeon", "4", "0/10000/0", MCS).run(Catalogue.class);
    assertEquals(0.1, figures.throughput(), 0.003);
    assertEquals(4, figures.busyCores(), 1e-9);
    assertEquals(0.03, figures.longestWaitMillis(), 0.002);
  }

  @Test
  void monitorsExcludeAndEachCellHasItsOwnStaticState() {
    Cell cell = cell("xeon", "4", "1/50/100", MCS);
    assertTrue(cell.run(Oddities.Monitor.class).throughput() > 0);
    assertTrue(cell.run(Oddities.Monitor.class).throughput() > 0);
  }

  @Test
  void twoHoldersAreReported() {
    Cell cell = cell("xeon", "8", "1/50/100", MCS);
    Exception e = assertThrows(IllegalStateException.class, () -> cell.run(Oddities.Racy.class));
    assertEquals("two threads hold the lock", e.getMessage());
  }

  @ParameterizedTest
  @CsvSource({
    "vax, 8, 4/50/1000, no machine",
    "xeon:speed=1, 8, 4/50/1000, the settings are",
    "xeon:cores=65, 8, 4/50/1000, from 1 to 64",
    "xeon, 0, 4/50/1000, takes 1 to",
    "xeon, many, 4/50/1000, threads are numbers",
    "xeon, 8, 4/50, LINES/INSIDE/OUTSIDE"
  })
  void badInputIsExplained(String machine, String threads, String load, String words) {
    Exception e =
        assertThrows(IllegalArgumentException.class, () -> cell(machine, threads, load, JDK));
    assertTrue(e.getMessage().contains(words), e.getMessage());
  }

  private static Cell cell(String machine, String threads, String load, Contender contender) {
    return new Cell(Row.all(machine, threads, load).get(0), contender);
  }
}
