package org.fuellock.agent.internal.detect;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fuellock.agent.internal.heap.DumpedFrame;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.LoadedClasses;
import org.fuellock.agent.internal.loopanalysis.LiveReferences;
import org.fuellock.agent.internal.loopanalysis.LiveReferences.CodePosition;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a stack may hold a reference that a heap dump does not show.
 *
 * <p>The optimising compiler dissolves an object that does not escape into registers (scalar
 * replacement). The dump then has neither that object nor what it refers to: the variable reads as
 * null. This can only be so in a method that this compiler has compiled, or in those that it calls,
 * which may be inlined. So a frame of the program's there is suspect if the dump shows fewer
 * references in it than its bytecode has {@link LiveReferences}.
 */
final class CompiledFrames {
  private record Question(String type, CodePosition place, boolean takesFresh) {}

  private final LoadedClasses classes;
  private final Map<Question, LiveReferences> answers = new HashMap<>();

  /** The hash codes of the names of the optimised methods. A collision only makes one suspect. */
  private @Nullable Set<Integer> optimised;

  CompiledFrames(LoadedClasses classes) {
    this.classes = classes;
  }

  /** Takes the frames, innermost first. */
  boolean mayHideReference(List<DumpedFrame> stack) {
    boolean mayBeOptimised = false;
    boolean takesFresh = false;
    for (int depth = stack.size() - 1; depth >= 0; depth--) {
      DumpedFrame frame = stack.get(depth);
      mayBeOptimised = mayBeOptimised || isOptimised(frame);
      // The class of a lambda only passes its fields on, and has no file.
      if (!mayBeOptimised || frame.type().contains("$$Lambda")) {
        continue;
      } else if (frame.owner() != CodeOwner.PROGRAM) {
        takesFresh = true;
        continue;
      }
      String callee = depth == 0 ? null : stack.get(depth - 1).method();
      CodePosition place =
          new CodePosition(frame.method(), frame.descriptor(), frame.line(), callee);
      LiveReferences live =
          answers.computeIfAbsent(new Question(frame.type(), place, takesFresh), this::answer);
      if (frame.references() < live.count()) {
        return true;
      }
      takesFresh = live.passesFresh();
    }
    return false;
  }

  private LiveReferences answer(Question question) {
    byte[] file = classes.classFile(question.type);
    return file == null
        ? LiveReferences.UNKNOWN
        : LiveReferences.at(file, question.place, question.takesFresh);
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
