package org.fuellock.examples.detectors;

/** What one detector made of one program, and the words in which it said so. */
record Outcome(Finding finding, String report) {
  enum Finding {
    FOUND("**found**"),
    WARNING("order warning"),
    STALL_WARNING("stall warning"),
    NONE("not found");

    final String cell;

    Finding(String cell) {
      this.cell = cell;
    }
  }
}
