package org.fuellock.agent.internal.detect;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fuellock.agent.internal.heap.DumpedFrame;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.LoadedClasses;
import org.fuellock.agent.internal.loopanalysis.LiveLocals;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a stack may hold a reference that a heap dump does not show.
 *
 * <p>The optimising compiler dissolves an object that does not escape into registers (scalar
 * replacement). The dump then has neither that object nor what it refers to: the local variable
 * reads as null. This can only be so in a method that this compiler has compiled, or in those that
 * it calls, which may be inlined. So a frame of the program's there is suspect if the dump shows
 * fewer references in it than its bytecode has live local variables.
 */
final class CompiledFrames {
  private final LoadedClasses classes;
  private final Map<DumpedFrame, Boolean> suspect = new HashMap<>();

  /** The hash codes of the names of the optimised methods. A collision only makes one suspect. */
  private @Nullable Set<Integer> optimised;

  CompiledFrames(LoadedClasses classes) {
    this.classes = classes;
  }

  /** Takes the frames, innermost first. */
  boolean mayHideReference(List<DumpedFrame> stack) {
    boolean mayBeOptimised = false;
    for (int depth = stack.size() - 1; depth >= 0; depth--) {
      DumpedFrame frame = stack.get(depth);
      mayBeOptimised = mayBeOptimised || isOptimised(frame);
      // The class of a lambda only passes its fields on, and has no file.
      if (mayBeOptimised
          && frame.owner() == CodeOwner.PROGRAM
          && !frame.type().contains("$$Lambda")
          && (depth == 0
              ? lacksReference(frame, /* isInCall= */ false)
              : suspect.computeIfAbsent(frame, it -> lacksReference(it, /* isInCall= */ true)))) {
        return true;
      }
    }
    return false;
  }

  private boolean lacksReference(DumpedFrame frame, boolean isInCall) {
    byte[] file = classes.classFile(frame.type());
    return file == null
        || frame.references()
            < LiveLocals.count(file, frame.method(), frame.descriptor(), frame.line(), isInCall);
  }

  /**
   * A dump writes a plus before the address in the name of a hidden class, and the list a slash.
   */
  private boolean isOptimised(DumpedFrame frame) {
    if (optimised == null) {
      Set<Integer> hashes = new HashSet<>();
      classes.forEachOptimisedMethod(name -> hashes.add(name.hashCode()));
      optimised = hashes;
    }
    String type = frame.type().replace("+0x", "/0x");
    return optimised.contains((type + "." + frame.method() + frame.descriptor()).hashCode());
  }
}
