package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.RETURN;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Relates a call's result to whether it had an effect. A failed {@code compareAndSet} has none, so
 * a loop that goes round only on failure is still a busy-wait.
 */
final class ResultAnalysis {
  private static final int MAX_STEPS = 16;

  private ResultAnalysis() {}

  /**
   * Follows the result of an attempt that has succeeded through the tests on it, and returns the
   * first instruction that does anything else. That may be a return of the result.
   */
  static int onSuccess(ControlFlowGraph flow, int call, CallEffect effect) {
    boolean isZero = effect == CallEffect.IF_FALSE;
    int copies = 1; // Of the result, on top of the stack.
    int local = -1;
    int at = flow.settle(call + 1);
    int last = call; // The latest place at which the result was off the stack.
    for (int steps = 0; steps < MAX_STEPS; steps++) {
      last = copies == 0 ? at : last;
      int opcode = flow.opcode(at);
      int next = at + 1;
      int variable = flow.code[at] instanceof VarInsnNode access ? access.var : -1;
      if (copies > 0 && opcode == DUP) {
        copies++;
      } else if (copies > 0 && (opcode == ISTORE || opcode == ASTORE)) {
        local = variable;
        copies--;
      } else if ((opcode == ILOAD || opcode == ALOAD) && variable == local) {
        copies++;
      } else if (copies > 0
          && (opcode == IFEQ || opcode == IFNULL || opcode == IFNE || opcode == IFNONNULL)) {
        next = flow.successors(at)[(opcode == IFEQ || opcode == IFNULL) == isZero ? 1 : 0];
        copies--;
      } else if (copies > 0 && isZero && opcode == ICONST_1 && isComparison(flow.opcode(at + 1))) {
        next = flow.successors(at + 1)[flow.opcode(at + 1) == IF_ICMPNE ? 1 : 0];
        copies--;
      } else if (copies == 0 || opcode != CHECKCAST) {
        return last == call && (opcode == IRETURN || opcode == ARETURN) ? at : last;
      }
      at = flow.settle(next);
    }
    return last;
  }

  /** Returns the effect of a whole method. A loop in it acts, so that a turn is always finite. */
  static CallEffect of(ControlFlowGraph flow, EffectAnalysis effects, ReadSet reads) {
    // Each path is followed with what is known of it: whether it has acted, and its last constant.
    Set<Integer> seen = new HashSet<>();
    Deque<ReturnPath> paths = new ArrayDeque<>(List.of(new ReturnPath(0, false, -1)));
    CallEffect effect = CallEffect.NEVER;
    for (ReturnPath path = paths.poll();
        path != null && effect != CallEffect.MAYBE;
        path = paths.poll()) {
      int at = path.at();
      int opcode = flow.opcode(at);
      if (!seen.add(at * 6 + (path.acted() ? 3 : 0) + path.constant() + 1)) {
        continue;
      } else if (opcode >= IRETURN && opcode <= RETURN) {
        effect =
            path.acted()
                ? either(effect, byResult(opcode == IRETURN ? path.constant() : -1))
                : effect;
        continue;
      }
      int acts = path.acted() || flow.jumpsBack(at) ? at : effects.actsAt(flow, at, reads);
      boolean acted = acts == at;
      if (acts >= 0 && !acted) {
        boolean handsOn = flow.opcode(acts) == IRETURN || flow.opcode(acts) == ARETURN;
        if (handsOn && acts == flow.settle(at + 1)) {
          effect = either(effect, effects.ofCall(flow, at, reads));
        } else {
          paths.push(new ReturnPath(acts, true, -1));
        }
      }
      int constant =
          opcode < 0 || opcode == GOTO
              ? path.constant()
              : opcode == ICONST_0 ? 0 : opcode == ICONST_1 ? 1 : -1;
      for (int next : flow.successors(at)) {
        paths.push(new ReturnPath(next, acted, constant));
      }
      for (TryCatchBlockNode block : flow.handlers(at)) {
        // An interrupt is another thread's doing.
        if (!"java/lang/InterruptedException".equals(block.type)) {
          paths.push(new ReturnPath(flow.indexOf(block.handler), acted, -1));
        }
      }
    }
    return effect;
  }

  private record ReturnPath(int at, boolean acted, int constant) {}

  private static CallEffect byResult(int constant) {
    return constant == 1
        ? CallEffect.IF_TRUE
        : constant == 0 ? CallEffect.IF_FALSE : CallEffect.MAYBE;
  }

  private static CallEffect either(CallEffect one, CallEffect other) {
    return one == CallEffect.NEVER || one == other ? other : CallEffect.MAYBE;
  }

  private static boolean isComparison(int opcode) {
    return opcode == IF_ICMPEQ || opcode == IF_ICMPNE;
  }
}
