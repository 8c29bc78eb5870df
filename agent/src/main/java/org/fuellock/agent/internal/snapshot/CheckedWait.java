package org.fuellock.agent.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.fuellock.agent.internal.jdk.JdkThreads;

/**
 * A wait for one of Fuellock's locks, signals or forks.
 *
 * @param identity equal for as long as it is the same wait
 * @param targetId the thread that it waits for, which a sample must not keep alive
 * @param exact false if the thread may have left it unnoticed; it is then shown to be there only by
 *     taking turns
 * @param subject empty for a join
 * @param site where the target took the lock or made the signal, or empty
 */
public record CheckedWait(
    Object identity,
    long targetId,
    String targetName,
    boolean exact,
    long turns,
    boolean isLock,
    String subject,
    String site) {

  static CheckedWait of(Map<?, ?> facts) {
    Thread target = (Thread) requireNonNull(facts.get("target"));
    return new CheckedWait(
        requireNonNull(facts.get("identity")),
        JdkThreads.id(target),
        JdkThreads.nameOf(target),
        (Boolean) requireNonNull(facts.get("exact")),
        (Long) requireNonNull(facts.get("turns")),
        (Boolean) requireNonNull(facts.get("isLock")),
        (String) requireNonNull(facts.get("subject")),
        (String) requireNonNull(facts.get("site")));
  }
}
