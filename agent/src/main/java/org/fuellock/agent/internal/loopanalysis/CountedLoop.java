package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LDC;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The bounds of a plain {@code for (int i = a; i < b; i++)} that has no call, no loop and no way
 * out in its body. Its turns can be paid for in advance, which leaves the JIT free to vectorize it.
 *
 * @param start the store that begins the loop
 * @param limit the instructions that load {@code b}
 */
public record CountedLoop(VarInsnNode start, List<AbstractInsnNode> limit) {
  /** Returns null unless the loop that this jump closes is of that sort. */
  static @Nullable CountedLoop of(ControlFlowGraph flow, int head, int jump) {
    int test = flow.settle(head);
    int step = flow.previous(jump);
    if (head == 0
        || step < 0
        || flow.opcode(jump) != GOTO
        || flow.opcode(head - 1) != ISTORE
        || flow.opcode(test) != ILOAD
        || !(flow.code[step] instanceof IincInsnNode increment)
        || increment.incr != 1
        || increment.var != flow.stored(head - 1)
        || increment.var != ((VarInsnNode) flow.code[test]).var) {
      return null;
    }
    int first = flow.opcode(test + 1);
    boolean length = first == ALOAD && flow.opcode(test + 2) == ARRAYLENGTH;
    boolean simple = first == ILOAD || (first >= ICONST_0 && first <= LDC);
    int exit = test + (length ? 3 : 2);
    int bound = flow.code[test + 1] instanceof VarInsnNode load ? load.var : -1;
    if (!(length || simple) || flow.opcode(exit) != IF_ICMPGE || flow.successors(exit)[1] <= jump) {
      return null;
    }
    for (int at = exit + 1; at < step; at++) {
      int changed = flow.code[at] instanceof IincInsnNode other ? other.var : flow.stored(at);
      if ((changed >= 0 && (changed == increment.var || changed == bound))
          || !goesOn(flow, at, step)) {
        return null;
      }
    }
    return new CountedLoop(
        (VarInsnNode) flow.code[head - 1], List.of(flow.code).subList(test + 1, exit));
  }

  private static boolean goesOn(ControlFlowGraph flow, int at, int step) {
    for (int next : flow.successors(at)) {
      if (next < at || next > step) {
        return false;
      }
    }
    return flow.successors(at).length > 0 && !(flow.code[at] instanceof MethodInsnNode);
  }
}
