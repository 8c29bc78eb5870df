package org.fuellock.agent.internal.loopanalysis;

/** Something that a turn of a busy-wait does without changing any state, such as sleeping. */
public enum PollTrait {
  /** It reads a field that is neither volatile nor final, or an element of an array. */
  READS_PLAINLY,
  /** It does something after which the writes of other threads are seen. */
  SYNCHRONIZES,
  /** It asks a collection that may or may not be made for several threads. */
  ASKS_COLLECTION,
  /** It sleeps, parks, or waits with a time limit. */
  SLEEPS,
  YIELDS,
  /** It calls {@code onSpinWait}. */
  SPINS,
  /** It tries to take something, and fails. */
  TRIES,
  /** It takes or gives up a lock for a moment, which others can notice. */
  TOGGLES_LOCK,
  /** It would notice that. */
  ASKS_LOCK,
  /** It asks whether a thread has ended, as an idle worker may do by the clock. */
  ASKS_THREAD
}
