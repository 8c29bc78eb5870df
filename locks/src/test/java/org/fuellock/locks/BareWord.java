package org.fuellock.locks;

/** A lock word with no lock around it. */
final class BareWord extends LockWord {
  private static final long serialVersionUID = 1L;
}
