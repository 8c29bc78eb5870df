package org.fuellock.agent.internal.bytecode;

/** When a call changes something, or depends on anything but what threads have written. */
enum Effect {
  NEVER,
  /** Only if it returns true, or else what is not zero or null. A compare-and-set is so. */
  IF_TRUE,
  /** Only if it returns false or zero. A test-and-set is so. */
  IF_FALSE,
  MAYBE
}
