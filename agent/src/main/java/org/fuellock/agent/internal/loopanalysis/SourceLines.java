package org.fuellock.agent.internal.loopanalysis;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;

/**
 * Finds the source lines of one method's instructions. It remembers its last answer, so that asking
 * in ascending order takes linear time even in a method that has few line numbers or none.
 */
public final class SourceLines {
  private @Nullable AbstractInsnNode last;
  private int lastLine;

  /** Returns the line of the first instruction from this node on, or 0 if the method has none. */
  public int of(AbstractInsnNode from) {
    AbstractInsnNode instruction = Instructions.real(from);
    lastLine = find(instruction);
    last = instruction;
    return lastLine;
  }

  private int find(AbstractInsnNode instruction) {
    for (AbstractInsnNode at = instruction; at != null; at = at.getPrevious()) {
      if (at instanceof LineNumberNode number) {
        return number.line;
      } else if (at == last) {
        return lastLine;
      }
    }
    // The method may begin with a hook, of this agent's or of another's.
    for (AbstractInsnNode at = instruction; at != null; at = at.getNext()) {
      if (at instanceof LineNumberNode number) {
        return number.line;
      }
    }
    return 0;
  }
}
