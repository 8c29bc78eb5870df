package org.fuellock.agent.internal.loopanalysis;

/** In which cases a call has an effect, or depends on anything but what threads have written. */
enum CallEffect {
  NEVER,
  /** Only if it returns true, or else what is not zero or null. A compare-and-set is so. */
  IF_TRUE,
  /** Only if it returns false or zero. A test-and-set is so. */
  IF_FALSE,
  MAYBE
}
