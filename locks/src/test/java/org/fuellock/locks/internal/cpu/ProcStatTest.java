package org.fuellock.locks.internal.cpu;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProcStatTest {
  @ParameterizedTest
  @ValueSource(strings = {"main", "", "pool 1 worker", "a) R 1 (b", ":-) :-)", "two\nlines"})
  void cpuIsField39WhateverTheThreadIsCalled(String name) {
    assertEquals(39, ProcStat.parse(stat(name, 52) + "\n"));
  }

  @Test
  void cpuZeroIsACpu() {
    assertEquals(0, ProcStat.parse(stat("main", 38) + " 0 40"));
  }

  @Test
  void malformedLineGivesNoCpu() {
    String cut = stat("main", 38);
    for (String stat : List.of("", "1 main R", cut, cut + " ", cut + " x 40", cut + " -7 40")) {
      assertEquals(CurrentCpu.UNKNOWN, ProcStat.parse(stat), stat);
    }
  }

  /** A line in which each numeric field holds its own position. */
  private static String stat(String name, int fields) {
    return IntStream.rangeClosed(4, fields)
        .mapToObj(Integer::toString)
        .collect(joining(" ", "1 (" + name + ") R ", ""));
  }
}
