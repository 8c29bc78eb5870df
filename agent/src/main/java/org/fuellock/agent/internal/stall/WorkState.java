package org.fuellock.agent.internal.stall;

/** What it means that a thread makes no progress. */
enum WorkState {
  /** It is in the middle of a piece of work, so it is stalled. */
  AT_WORK,
  /** It may be waiting for work. It causes no warning, but is shown in one. */
  UNCLEAR,
  /** It waits for work, passes the time, or keeps a server alive. */
  IDLE
}
