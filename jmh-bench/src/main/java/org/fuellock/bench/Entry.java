package org.fuellock.bench;

import java.util.stream.Stream;

/** A row or a table: what can be asked for by name, and is always measured as a whole. */
sealed interface Entry permits Row, Table {
  record Reading(Trial trial, Metric metric) {}

  String section();

  String name();

  String title();

  /** Every figure that it is made from. */
  Stream<Reading> readings();

  default Stream<Trial> trials() {
    return readings().map(Reading::trial).distinct();
  }
}
