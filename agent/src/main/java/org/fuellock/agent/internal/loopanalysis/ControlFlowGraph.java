package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.BASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.RET;
import static org.objectweb.asm.Opcodes.RETURN;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The control flow of one method, over the indices of its instructions. Labels, lines, frames and
 * JaCoCo's probes are <b>silent</b>: control passes through them, and they do nothing.
 */
final class ControlFlowGraph {
  final MethodNode method;
  final AbstractInsnNode[] code;
  private final BitSet silent = new BitSet();
  private final int[][] successors;

  // By instruction. Made on first use.
  private int @Nullable [][] predecessors;
  private @Nullable List<List<TryCatchBlockNode>> handlers;

  ControlFlowGraph(MethodNode method) {
    this.method = method;
    this.code = method.instructions.toArray();
    this.successors = new int[code.length][];
    for (int i = 0; i < code.length; i++) {
      silent.set(i, code[i].getOpcode() < 0);
      successors[i] = findSuccessors(i);
    }
    silenceCoverageProbes();
  }

  int indexOf(AbstractInsnNode instruction) {
    return method.instructions.indexOf(instruction);
  }

  /** Returns the opcode, or -1 for what is silent. */
  int opcode(int at) {
    return silent.get(at) ? -1 : code[at].getOpcode();
  }

  /**
   * Leaves out exception handlers, but for that of a timed {@code get}. A conditional jump has its
   * target last.
   */
  int[] successors(int at) {
    return successors[at];
  }

  boolean jumpsBack(int at) {
    for (int next : successors[at]) {
      if (next < at) {
        return true;
      }
    }
    return false;
  }

  /** Returns the instructions that have this one as a successor, in descending order. */
  int[] predecessors(int at) {
    if (predecessors == null) {
      int[] counts = new int[code.length];
      for (int[] targets : successors) {
        for (int next : targets) {
          counts[next]++;
        }
      }
      predecessors = new int[code.length][];
      for (int i = 0; i < code.length; i++) {
        predecessors[i] = new int[counts[i]];
      }
      for (int i = 0; i < code.length; i++) {
        for (int next : successors[i]) {
          predecessors[next][--counts[next]] = i;
        }
      }
    }
    return predecessors[at];
  }

  List<TryCatchBlockNode> handlers(int at) {
    if (handlers == null) {
      handlers = new ArrayList<>(Collections.nCopies(code.length, List.of()));
      for (TryCatchBlockNode block : method.tryCatchBlocks) {
        for (int i = indexOf(block.start); i < indexOf(block.end); i++) {
          if (handlers.get(i).isEmpty()) {
            handlers.set(i, new ArrayList<>(2));
          }
          handlers.get(i).add(block);
        }
      }
    }
    return handlers.get(at);
  }

  /** Returns the first instruction that does something, from this one on and across gotos. */
  int settle(int from) {
    int at = from;
    // The bound ends an empty loop.
    for (int steps = 0; steps < code.length && passesOn(at); steps++) {
      at = successors[at][0];
    }
    return at;
  }

  /** Returns the instruction that always runs just before this one, or -1 if paths meet between. */
  int previous(int at) {
    int before = at - 1;
    while (before >= 0 && silent.get(before) && !(code[before] instanceof FrameNode)) {
      before--;
    }
    return before < 0 || silent.get(before) ? -1 : before;
  }

  /** Returns the local that it stores to, or -1. */
  int stored(int at) {
    int opcode = opcode(at);
    return opcode >= ISTORE && opcode <= ASTORE ? ((VarInsnNode) code[at]).var : -1;
  }

  /** Returns the locals that these store to. */
  BitSet stored(BitSet instructions) {
    BitSet locals = new BitSet();
    for (int at = instructions.nextSetBit(0); at >= 0; at = instructions.nextSetBit(at + 1)) {
      if (stored(at) >= 0) {
        locals.set(stored(at));
      }
    }
    return locals;
  }

  /** Returns the allowed instructions that can be reached, going on only from those that pass. */
  BitSet reach(int[] starts, BitSet allowed, IntPredicate passes) {
    BitSet reached = new BitSet();
    Deque<int[]> next = new ArrayDeque<>();
    for (int[] some = starts; some != null; some = next.poll()) {
      for (int at : some) {
        if (allowed.get(at) && !reached.get(at)) {
          reached.set(at);
          if (passes.test(at)) {
            next.push(successors[at]);
          }
        }
      }
    }
    return reached;
  }

  /** Whether it is silent or a {@code goto}. */
  boolean passesOn(int at) {
    return (silent.get(at) || opcode(at) == GOTO) && successors[at].length > 0;
  }

  private int[] findSuccessors(int at) {
    int opcode = code[at].getOpcode();
    if (code[at] instanceof JumpInsnNode jump) {
      int target = indexOf(jump.label);
      return opcode == GOTO ? new int[] {target} : new int[] {at + 1, target};
    } else if (code[at] instanceof TableSwitchInsnNode table) {
      return targets(table.dflt, table.labels);
    } else if (code[at] instanceof LookupSwitchInsnNode lookup) {
      return targets(lookup.dflt, lookup.labels);
    }
    if (code[at] instanceof MethodInsnNode call && KnownCalls.timesOut(call)) {
      for (TryCatchBlockNode block : handlers(at)) {
        if ("java/util/concurrent/TimeoutException".equals(block.type)) {
          return new int[] {at + 1, indexOf(block.handler)};
        }
      }
    }
    boolean ends = (opcode >= IRETURN && opcode <= RETURN) || opcode == ATHROW || opcode == RET;
    return ends || at + 1 == code.length ? new int[0] : new int[] {at + 1};
  }

  private int[] targets(LabelNode otherwise, List<LabelNode> cases) {
    int[] targets = new int[cases.size() + 1];
    for (int i = 0; i < targets.length; i++) {
      targets[i] = indexOf(i < cases.size() ? cases.get(i) : otherwise);
    }
    return targets;
  }

  /** JaCoCo first puts its array in a local. Each probe then sets an element, in four steps. */
  private void silenceCoverageProbes() {
    int first = silent.nextClearBit(0);
    boolean covered =
        (code[first] instanceof MethodInsnNode call && call.name.equals("$jacocoInit"))
            || (code[first] instanceof LdcInsnNode load
                && load.cst instanceof ConstantDynamic constant
                && constant.getName().equals("$jacocoData"));
    int store = covered && code[first + 1].getOpcode() == CHECKCAST ? first + 2 : first + 1;
    if (covered && code[store] instanceof VarInsnNode array) {
      silent.set(first, store + 1);
      for (int i = store + 1; i + 3 < code.length; i++) {
        if (code[i] instanceof VarInsnNode load && load.var == array.var) {
          silent.set(i, i + 4, code[i + 3].getOpcode() == BASTORE);
        }
      }
    }
  }
}
