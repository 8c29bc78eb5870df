package org.fuellock.agent.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.Map;

/**
 * A wait for one of Fuellock's locks, signals or forks.
 *
 * @param identity equal for as long as it is the same wait
 * @param exact false if the thread may have left it unnoticed; it is then shown to be there only by
 *     taking turns
 * @param subject empty for a join
 * @param site where the target took the lock or made the signal, or empty
 */
public record CheckedWait(
    Object identity,
    Thread target,
    boolean exact,
    long turns,
    boolean isLock,
    String subject,
    String site) {

  static CheckedWait of(Map<?, ?> facts) {
    return new CheckedWait(
        requireNonNull(facts.get("identity")),
        (Thread) requireNonNull(facts.get("target")),
        (Boolean) requireNonNull(facts.get("exact")),
        (Long) requireNonNull(facts.get("turns")),
        (Boolean) requireNonNull(facts.get("isLock")),
        (String) requireNonNull(facts.get("subject")),
        (String) requireNonNull(facts.get("site")));
  }
}
