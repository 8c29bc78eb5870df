package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LDC;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Finds the instruction that pushed a value on the operand stack, in simple expressions only. */
final class OperandTracer {
  /** The longest expression that counts as simple, in nodes. */
  private static final int MAX_LENGTH = 128;

  private OperandTracer() {}

  /** Returns the last instruction of the expression that gave a call its receiver, or -1. */
  static int producerOfReceiver(ControlFlowGraph flow, int call) {
    MethodInsnNode instruction = (MethodInsnNode) flow.code[call];
    int start = start(flow, call, Type.getArgumentCount(instruction.desc));
    return start < 0 || instruction.getOpcode() == INVOKESTATIC ? -1 : flow.previous(start);
  }

  /** Whether a store takes its value from a read of shared state that uses none of these locals. */
  static boolean isFreshRead(ControlFlowGraph flow, int store, BitSet locals) {
    int start = start(flow, store, 1);
    boolean reads = false;
    for (int at = start; at >= 0 && at < store; at++) {
      if (flow.opcode(at) >= 0
          && flow.code[at] instanceof VarInsnNode load
          && locals.get(load.var)) {
        return false;
      }
      reads |= flow.code[at] instanceof FieldInsnNode || flow.code[at] instanceof MethodInsnNode;
    }
    return reads;
  }

  /** Returns how many constants a store chooses from, or 0 if it may store anything else. */
  static int constants(ControlFlowGraph flow, int store) {
    int count = 0;
    // Each instruction that passes control on has one successor, so none is met twice.
    Deque<int[]> next = new ArrayDeque<>();
    for (int[] some = flow.predecessors(store); some != null; some = next.poll()) {
      for (int at : some) {
        if (flow.passesOn(at)) {
          next.push(flow.predecessors(at));
        } else if (flow.opcode(at) < ACONST_NULL || flow.opcode(at) > LDC) {
          return 0;
        } else {
          count++;
        }
      }
    }
    return count;
  }

  /** Returns the first instruction of the expressions that make so many values, or -1. */
  private static int start(ControlFlowGraph flow, int consumer, int values) {
    int at = consumer;
    for (int missing = values; missing > 0; ) {
      at = flow.previous(at);
      int taken = at < 0 || consumer - at > MAX_LENGTH ? -1 : operands(flow.code[at]);
      if (taken < 0) {
        return -1;
      }
      missing += taken - 1;
    }
    return at;
  }

  /** Returns how many values it takes to make one, or -1 if it is not that simple. */
  private static int operands(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      int receiver = opcode == INVOKESTATIC ? 0 : 1;
      return call.desc.endsWith(")V") ? -1 : Type.getArgumentCount(call.desc) + receiver;
    } else if (opcode == GETFIELD || opcode == CHECKCAST || opcode == DUP) {
      return 1;
    }
    return opcode == GETSTATIC || (opcode >= ACONST_NULL && opcode <= ALOAD) ? 0 : -1;
  }
}
