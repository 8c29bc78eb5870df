package org.fuellock.locks;

/** A lock word with no lock around it. */
final class BareWord extends LockWord {
  private static final long serialVersionUID = 1L;

  /** Counts 1,000 holds, and leaves the word held or free as it was. */
  void letHoldsGoBy() {
    for (int i = 0; i < 1000; i++) {
      inherit();
    }
  }
}
