package org.fuellock.agent.internal.stall;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.loopanalysis.SourceLoop;
import org.fuellock.agent.internal.loopanalysis.SourceLoopFinder;
import org.jspecify.annotations.Nullable;

/** Looks up what a stack frame's line does, in its class file, and remembers the answers. */
final class CodeReader {
  private static final int MAX_REMEMBERED = 4096;

  private final Function<String, byte @Nullable []> classFiles;
  private final Map<StackTraceElement, Optional<List<SourceLoop>>> loops = new HashMap<>();
  private final Map<StackTraceElement, Boolean> resultUses = new HashMap<>();

  CodeReader(Function<String, byte @Nullable []> classFiles) {
    this.classFiles = classFiles;
  }

  /** Returns the loops around a frame of the program's, innermost first; null if unknown. */
  @Nullable List<SourceLoop> loopsAround(StackTraceElement frame) {
    if (CodeOwner.of(frame) != CodeOwner.PROGRAM) {
      return List.of();
    }
    if (loops.size() > MAX_REMEMBERED) {
      loops.clear();
    }
    return loops
        .computeIfAbsent(frame, unused -> read(frame, file -> SourceLoopFinder.around(file, frame)))
        .orElse(null);
  }

  boolean usesResult(StackTraceElement frame, String callee) {
    return resultUses.computeIfAbsent(
        frame,
        unused ->
            read(frame, file -> SourceLoopFinder.usesResult(file, frame, callee)).orElse(false));
  }

  private <T> Optional<T> read(StackTraceElement frame, Function<byte[], T> analysis) {
    try {
      return Optional.ofNullable(classFiles.apply(frame.getClassName())).map(analysis);
    } catch (IllegalArgumentException | IndexOutOfBoundsException tooNewOrDamaged) {
      return Optional.empty();
    }
  }
}
