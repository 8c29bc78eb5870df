package org.fuellock.agent.internal.detect;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.snapshot.ThreadSample;

/**
 * Tests by its name whether a class is some waiting threads' own: whether its package begins with
 * the same two parts as that of a frame on their stacks. A program's shutdown hook is its own, and
 * the hook of its logging library is not.
 */
final class OwnCode implements Predicate<String> {
  /** The stacks of a crowd are costly to read, and are much alike. */
  private static final int MAX_STACKS = 256;

  private final Set<String> roots = new HashSet<>();

  OwnCode(List<ThreadSample> waiting) {
    waiting.stream()
        .limit(MAX_STACKS)
        .flatMap(sample -> sample.stack().stream())
        .filter(frame -> CodeOwner.of(frame) == CodeOwner.PROGRAM)
        .forEach(frame -> roots.add(UserCode.rootOf(frame.getClassName())));
  }

  @Override
  public boolean test(String className) {
    return roots.contains(UserCode.rootOf(className));
  }
}
