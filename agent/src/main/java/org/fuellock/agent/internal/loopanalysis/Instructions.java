package org.fuellock.agent.internal.loopanalysis;

import org.objectweb.asm.tree.AbstractInsnNode;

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
}
