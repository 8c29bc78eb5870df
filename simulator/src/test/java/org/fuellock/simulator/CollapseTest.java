package org.fuellock.simulator;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.fuellock.simulator.cell.Results;
import org.fuellock.simulator.cell.Row;
import org.fuellock.simulator.locks.Catalogue;
import org.fuellock.simulator.locks.Collapsing;
import org.fuellock.simulator.report.Comparison;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shipped locks keep their floors on modelled servers. */
@Timeout(60)
class CollapseTest {
  @ParameterizedTest
  @CsvSource({"TICKET_TO_PRINTED", "COHORT_TO_PRINTED", "DROP_IN_TO_JDK"})
  void noShippedLockCollapses(Comparison comparison) {
    List<Row> rows = Row.all("xeon,epyc", "8,32,64", "4/50/1000,8/300/10000");
    assertEquals(List.of(), comparison.collapses(new Results(Catalogue.class), rows));
  }

  @ParameterizedTest
  @CsvSource({"TICKET_TO_PRINTED", "COHORT_TO_PRINTED", "DROP_IN_TO_JDK"})
  void aLockThatParksForEveryHandOverIsCaught(Comparison comparison) {
    List<Row> rows = Row.all("xeon", "32", "4/50/1000");
    assertEquals(1, comparison.collapses(new Results(Collapsing.class), rows).size());
  }
}
