package org.fuellock.agent.internal.loopanalysis;

import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;

/** Steps over ASM's pseudo-instructions: labels, line numbers and stack map frames. */
public final class Instructions {
  private Instructions() {}

  /** Returns the first real instruction from this node on. */
  public static AbstractInsnNode real(AbstractInsnNode from) {
    AbstractInsnNode at = from;
    while (at.getOpcode() < 0) {
      at = at.getNext();
    }
    return at;
  }

  /** Returns the source line of that instruction, or 0 if the method has no line numbers. */
  public static int line(AbstractInsnNode from) {
    for (AbstractInsnNode at = real(from); at != null; at = at.getPrevious()) {
      if (at instanceof LineNumberNode number) {
        return number.line;
      }
    }
    // The method may begin with a hook, of this agent's or of another's.
    for (AbstractInsnNode at = from; at != null; at = at.getNext()) {
      if (at instanceof LineNumberNode number) {
        return number.line;
      }
    }
    return 0;
  }
}
