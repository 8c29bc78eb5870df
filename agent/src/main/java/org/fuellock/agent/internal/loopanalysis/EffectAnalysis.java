package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RET;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Tells the instructions that have an effect, or <b>act</b>, from those that only read. To act is
 * to write, allocate, throw, or call what is not known to do none of this. In doubt, one acts.
 */
public final class EffectAnalysis {
  /** What a method does. */
  record MethodSummary(CallEffect effect, ReadSet reads) {}

  private static final int MAX_DEPTH = 5;
  private static final int MAX_INSTRUCTIONS = 400;

  final ClassFiles files;
  private final Map<String, MethodSummary> summaries = new HashMap<>();
  private int depth;

  /** Makes one for a class that is being loaded. */
  public EffectAnalysis(ClassLoader loader, ClassReader loading) {
    this(new ClassFiles(loader, loading));
  }

  EffectAnalysis(ClassFiles files) {
    this.files = files;
  }

  /** Whether the call acts whatever its arguments, as far as that shows without a class file. */
  public static boolean alwaysActs(MethodInsnNode instruction) {
    MethodCall call = MethodCall.of(instruction);
    return call.name().equals("<init>")
        || (KnownCalls.cover(call.owner())
            && !KnownCalls.isFunction(call)
            && !isGetAndSet(instruction)
            && KnownCalls.get(call) == null);
  }

  /** Whether a turn of a busy-wait may go on from this call to an exception handler. */
  public static boolean mayTimeOut(MethodInsnNode call) {
    return KnownCalls.timesOut(call);
  }

  /** Whether it acts, as far as that shows without reading a class file. */
  static boolean plainlyActs(ControlFlowGraph flow, int at) {
    int opcode = flow.opcode(at);
    if (opcode >= 0 && flow.code[at] instanceof MethodInsnNode instruction) {
      return isGetAndSet(instruction) ? !isTestAndSet(flow, at) : alwaysActs(instruction);
    }
    return (opcode >= IASTORE && opcode <= SASTORE)
        || switch (opcode) {
          case PUTFIELD, PUTSTATIC, NEW, NEWARRAY, ANEWARRAY, MULTIANEWARRAY -> true;
          case INVOKEDYNAMIC, ATHROW, JSR, RET -> true;
          default -> false;
        };
  }

  /**
   * Returns where things have changed once this instruction has run: here; at an instruction that
   * only its success leads to; or nowhere, -1. Adds what it reads otherwise.
   */
  int actsAt(ControlFlowGraph flow, int at, ReadSet reads) {
    int opcode = flow.opcode(at);
    if (opcode < 0) {
      return -1;
    } else if (plainlyActs(flow, at) || reads.assumptions.size() > ReceiverAnalysis.MAX_METHODS) {
      return at;
    } else if (flow.code[at] instanceof MethodInsnNode) {
      CallEffect effect = ofCall(flow, at, reads);
      return effect == CallEffect.NEVER
          ? -1
          : effect == CallEffect.MAYBE ? at : ResultAnalysis.onSuccess(flow, at, effect);
    } else if (flow.code[at] instanceof FieldInsnNode field) {
      int access = files.accessOf(field);
      if ((access & (ACC_FINAL | ACC_SYNTHETIC)) == 0) {
        reads.polled.add(ReadSet.nameOf(field.owner, field.name));
        reads.traits.add(
            (access & ACC_VOLATILE) != 0 ? PollTrait.SYNCHRONIZES : PollTrait.READS_PLAINLY);
      }
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      reads.polled.add(ReadSet.ELEMENT);
      reads.traits.add(PollTrait.READS_PLAINLY);
    } else if (opcode == MONITORENTER) {
      reads.traits.addAll(Set.of(PollTrait.SYNCHRONIZES, PollTrait.TOGGLES_LOCK));
    }
    return -1;
  }

  /** Takes an abstract method to be a test, or an attempt, until its implementations are known. */
  MethodSummary of(MethodCall call) {
    MethodSummary summary = summaries.get(call.key());
    if (summary == null) {
      summaries.put(
          call.key(), new MethodSummary(CallEffect.MAYBE, new ReadSet())); // For a recursion.
      depth++;
      summary = summarize(call);
      depth--;
      summaries.put(call.key(), summary);
    }
    return summary;
  }

  CallEffect ofCall(ControlFlowGraph flow, int at, ReadSet reads) {
    MethodCall call = MethodCall.of((MethodInsnNode) flow.code[at]);
    if (isTestAndSet(flow, at)) {
      reads.traits.addAll(Set.of(PollTrait.SYNCHRONIZES, PollTrait.TRIES));
      reads.polled.add(nameOfKnown(flow, at, call));
      return CallEffect.IF_FALSE;
    }
    MethodSummary summary = of(call);
    CallEffect effect = summary.effect();
    reads.add(summary.reads());
    KnownCalls.KnownCall known = KnownCalls.get(call);
    if (known != null && known.polls()) {
      reads.polled.remove(ReadSet.nameOf(call.owner(), call.name() + "()"));
      reads.polled.add(nameOfKnown(flow, at, call));
    }
    if (call.dispatched() && KnownCalls.canBeOverridden(call)) {
      reads.assumptions.add(new ReadSet.Assumption(call, effect));
    }
    return effect;
  }

  private MethodSummary summarize(MethodCall call) {
    ReadSet reads = new ReadSet();
    ClassFiles.ResolvedMethod found = depth > MAX_DEPTH ? null : files.method(call);
    MethodNode code = found == null ? null : found.code();
    CallEffect effect = CallEffect.MAYBE;
    if (found != null && code == null) {
      KnownCalls.KnownCall known = KnownCalls.get(call.on(found.owner()));
      if (known != null) {
        effect = known.effect();
        reads.traits.addAll(known.traits());
        if (known.polls()) {
          reads.polled.add(ReadSet.nameOf(call.owner(), call.name() + "()"));
        }
      } else if (KnownCalls.isFunction(call)) {
        effect = ofAbstract(call);
      }
    } else if (found != null && code != null) {
      reads.believed.add(found.owner());
      if ((code.access & ACC_SYNCHRONIZED) != 0) {
        reads.traits.addAll(Set.of(PollTrait.SYNCHRONIZES, PollTrait.TOGGLES_LOCK));
      }
      int size = code.instructions.size();
      if ((code.access & ACC_ABSTRACT) != 0) {
        effect = ofAbstract(call);
      } else if (size > 0 && size <= MAX_INSTRUCTIONS) {
        effect = ResultAnalysis.of(new ControlFlowGraph(code), this, reads);
      }
    }
    return new MethodSummary(effect, reads);
  }

  /** One with no result is called for its effect. */
  private static CallEffect ofAbstract(MethodCall call) {
    if (!call.dispatched() || call.descriptor().endsWith("V")) {
      return CallEffect.MAYBE;
    }
    return call.name().startsWith("try") ? CallEffect.IF_TRUE : CallEffect.NEVER;
  }

  private static boolean isGetAndSet(MethodInsnNode call) {
    return call.owner.startsWith("java/util/concurrent/atomic/") && call.name.equals("getAndSet");
  }

  private static boolean isTestAndSet(ControlFlowGraph flow, int at) {
    return flow.code[at] instanceof MethodInsnNode call
        && isGetAndSet(call)
        && flow.previous(at) >= 0
        && flow.opcode(flow.previous(at)) == ICONST_1;
  }

  /** Names it by the field that has the receiver, if it comes from one. */
  private static String nameOfKnown(ControlFlowGraph flow, int at, MethodCall call) {
    int receiver = OperandTracer.producerOfReceiver(flow, at);
    String type = ReadSet.nameOf(call.owner(), call.name() + "()");
    if (receiver >= 0 && flow.code[receiver] instanceof FieldInsnNode field) {
      String name = ReadSet.nameOf(field.owner, field.name);
      return call.owner().contains("/atomic/") || call.owner().endsWith("/VarHandle")
          ? name
          : name + "." + call.name() + "()";
    }
    return type;
  }
}
