package org.fuellock.agent.internal.bytecode;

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
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Tells the instructions that <b>act</b> from those that only look. To act is to write, allocate,
 * throw, or call what is not known to do none of this. In doubt, an instruction acts.
 */
final class Effects {
  /** What a method does. */
  record Summary(Effect effect, Reads reads) {}

  private static final int MAX_DEPTH = 5;
  private static final int MAX_INSTRUCTIONS = 400;

  private final ClassFiles files;
  private final Map<String, Summary> summaries = new HashMap<>();
  private int depth;

  Effects(ClassFiles files) {
    this.files = files;
  }

  /** Whether it acts, as far as that shows without reading a class file. */
  static boolean plainlyActs(Flow flow, int at) {
    int opcode = flow.opcode(at);
    if (opcode >= 0 && flow.code[at] instanceof MethodInsnNode instruction) {
      Call call = Call.of(instruction);
      return call.name().equals("<init>")
          || (KnownCalls.cover(call.owner())
              && !KnownCalls.isFunction(call)
              && !isTestAndSet(flow, at)
              && KnownCalls.get(call) == null);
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
  int actsAt(Flow flow, int at, Reads reads) {
    int opcode = flow.opcode(at);
    if (opcode < 0) {
      return -1;
    } else if (plainlyActs(flow, at)) {
      return at;
    } else if (flow.code[at] instanceof MethodInsnNode) {
      Effect effect = ofCall(flow, at, reads);
      return effect == Effect.NEVER
          ? -1
          : effect == Effect.MAYBE ? at : Outcomes.onSuccess(flow, at, effect);
    } else if (flow.code[at] instanceof FieldInsnNode field) {
      int access = files.accessOf(field);
      if ((access & (ACC_FINAL | ACC_SYNTHETIC)) == 0) {
        reads.polled.add(Reads.nameOf(field.owner, field.name));
        reads.traits.add((access & ACC_VOLATILE) != 0 ? Trait.SYNCHRONIZES : Trait.READS_PLAINLY);
      }
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      reads.polled.add(Reads.ELEMENT);
      reads.traits.add(Trait.READS_PLAINLY);
    } else if (opcode == MONITORENTER) {
      reads.traits.addAll(Set.of(Trait.SYNCHRONIZES, Trait.TOGGLES_LOCK));
    }
    return -1;
  }

  /** Takes an abstract method to be a test, or an attempt, until its implementations are known. */
  Summary of(Call call) {
    Summary summary = summaries.get(call.key());
    if (summary == null) {
      summaries.put(call.key(), new Summary(Effect.MAYBE, new Reads())); // For a recursion.
      depth++;
      summary = summarize(call);
      depth--;
      summaries.put(call.key(), summary);
    }
    return summary;
  }

  Effect ofCall(Flow flow, int at, Reads reads) {
    Call call = Call.of((MethodInsnNode) flow.code[at]);
    if (isTestAndSet(flow, at)) {
      reads.traits.addAll(Set.of(Trait.SYNCHRONIZES, Trait.TRIES));
      reads.polled.add(nameOfKnown(flow, at, call));
      return Effect.IF_FALSE;
    }
    Summary summary = of(call);
    Effect effect = summary.effect();
    reads.add(summary.reads());
    KnownCalls.Known known = KnownCalls.get(call);
    if (known != null && known.polls()) {
      reads.polled.remove(Reads.nameOf(call.owner(), call.name() + "()"));
      reads.polled.add(nameOfKnown(flow, at, call));
    }
    if (call.dispatched() && KnownCalls.canBeOverridden(call)) {
      reads.assumptions.add(new Reads.Assumption(call, effect));
    }
    return effect;
  }

  private Summary summarize(Call call) {
    Reads reads = new Reads();
    ClassFiles.Found found = depth > MAX_DEPTH ? null : files.method(call);
    MethodNode code = found == null ? null : found.code();
    Effect effect = Effect.MAYBE;
    if (found != null && code == null) {
      KnownCalls.Known known = KnownCalls.get(call.on(found.owner()));
      if (known != null) {
        effect = known.effect();
        reads.traits.addAll(known.traits());
        if (known.polls()) {
          reads.polled.add(Reads.nameOf(call.owner(), call.name() + "()"));
        }
      } else if (KnownCalls.isFunction(call)) {
        effect = ofAbstract(call);
      }
    } else if (found != null && code != null) {
      reads.believed.add(found.owner());
      if ((code.access & ACC_SYNCHRONIZED) != 0) {
        reads.traits.addAll(Set.of(Trait.SYNCHRONIZES, Trait.TOGGLES_LOCK));
      }
      int size = code.instructions.size();
      if ((code.access & ACC_ABSTRACT) != 0) {
        effect = ofAbstract(call);
      } else if (size > 0 && size <= MAX_INSTRUCTIONS) {
        effect = Outcomes.of(new Flow(code), this, reads);
      }
    }
    return new Summary(effect, reads);
  }

  /** One with no result is called for its effect. */
  private static Effect ofAbstract(Call call) {
    if (!call.dispatched() || call.descriptor().endsWith("V")) {
      return Effect.MAYBE;
    }
    return call.name().startsWith("try") ? Effect.IF_TRUE : Effect.NEVER;
  }

  private static boolean isTestAndSet(Flow flow, int at) {
    return flow.code[at] instanceof MethodInsnNode call
        && call.owner.startsWith("java/util/concurrent/atomic/")
        && call.name.equals("getAndSet")
        && flow.previous(at) >= 0
        && flow.opcode(flow.previous(at)) == ICONST_1;
  }

  /** Names it by the field that has the receiver, if it comes from one. */
  private static String nameOfKnown(Flow flow, int at, Call call) {
    int receiver = Operands.producerOfReceiver(flow, at);
    String type = Reads.nameOf(call.owner(), call.name() + "()");
    if (receiver >= 0 && flow.code[receiver] instanceof FieldInsnNode field) {
      String name = Reads.nameOf(field.owner, field.name);
      return call.owner().contains("/atomic/") || call.owner().endsWith("/VarHandle")
          ? name
          : name + "." + call.name() + "()";
    }
    return type;
  }
}
