package org.fuellock.agent.internal.loopanalysis;

import java.util.Arrays;
import java.util.BitSet;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Counts the local variables of reference type that a frame may yet read: its live ones. */
public final class LiveLocals {
  /** What is answered for a method or a line that the class file does not have. */
  public static final int UNKNOWN = Integer.MAX_VALUE;

  private LiveLocals() {}

  /**
   * Returns the most that are live after any instruction of a line.
   *
   * @param line not positive for any line
   * @param isInCall whether the frame is known to be at a call
   */
  public static int count(
      byte[] classFile, String name, String descriptor, int line, boolean isInCall) {
    ClassNode type = new ClassNode();
    try {
      new ClassReader(classFile).accept(type, ClassReader.SKIP_FRAMES);
    } catch (RuntimeException tooNewOrMalformed) {
      return UNKNOWN;
    }
    for (MethodNode method : type.methods) {
      if (method.name.equals(name) && method.desc.equals(descriptor)) {
        return method.instructions.size() == 0 ? 0 : count(method, line, isInCall);
      }
    }
    return UNKNOWN;
  }

  private static int count(MethodNode method, int line, boolean isInCall) {
    ControlFlowGraph flow = new ControlFlowGraph(method);
    BitSet[] live = liveBefore(flow);
    SourceLines lines = new SourceLines();
    int most = -1;
    for (int at = 0; at < flow.code.length; at++) {
      AbstractInsnNode instruction = flow.code[at];
      if ((isInCall ? instruction instanceof MethodInsnNode : instruction.getOpcode() >= 0)
          && (line <= 0 || lines.of(instruction) == line)) {
        most = Math.max(most, liveAfter(flow, live, at).cardinality());
      }
    }
    // A frame may also call out to link or to initialise a class.
    return most >= 0 ? most : isInCall ? count(method, line, /* isInCall= */ false) : UNKNOWN;
  }

  /** The usual backward analysis, repeated until nothing changes. */
  private static BitSet[] liveBefore(ControlFlowGraph flow) {
    BitSet[] live = new BitSet[flow.code.length];
    Arrays.setAll(live, at -> new BitSet());
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int at = live.length - 1; at >= 0; at--) {
        BitSet now = liveAfter(flow, live, at);
        if (flow.code[at] instanceof VarInsnNode access) {
          now.set(access.var, access.getOpcode() == Opcodes.ALOAD);
        }
        changed |= !now.equals(live[at]);
        live[at] = now;
      }
    }
    return live;
  }

  private static BitSet liveAfter(ControlFlowGraph flow, BitSet[] live, int at) {
    BitSet after = new BitSet();
    for (int next : flow.successors(at)) {
      if (next < live.length) {
        after.or(live[next]);
      }
    }
    for (TryCatchBlockNode block : flow.handlers(at)) {
      after.or(live[flow.indexOf(block.handler)]);
    }
    return after;
  }
}
