package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.V1_5;
import static org.objectweb.asm.Opcodes.V1_6;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.loopanalysis.Instructions;
import org.fuellock.agent.internal.loopanalysis.MethodLoops;
import org.fuellock.agent.internal.loopanalysis.SourceLines;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Inserts hooks into the code of one method, and keeps it verifiable (JVMS 4.10.1). A hook just
 * before an instruction is covered by the same exception handlers, so locking stays structured
 * (JVMS 2.11.10), without which HotSpot does not compile a method.
 */
final class MethodEditor {
  private static final int EXTRA_STACK = 4;

  final MethodNode method;
  final InsnList code;

  /** The handlers that the method came with. */
  final List<TryCatchBlockNode> handlers;

  private final String type;
  private final @Nullable String file;
  private final int version;

  /** The first of the locals that a hook may use, between two frames. */
  private final int spare;

  private final SourceLines lines = new SourceLines();

  /** By {@code new} instruction, the lists of types in frames that name it. Made on first use. */
  private @Nullable Map<AbstractInsnNode, List<List<Object>>> unconstructed;

  MethodEditor(String type, @Nullable String file, int version, MethodNode method) {
    this.type = type;
    this.file = file;
    this.version = version;
    this.method = method;
    this.code = method.instructions;
    this.handlers = List.copyOf(method.tryCatchBlocks);
    this.spare = method.maxLocals;
    method.maxStack += EXTRA_STACK;
  }

  /** Returns a call of a hook, after these instructions, that leaves nothing on the stack. */
  static InsnList hook(HookEvent event, AbstractInsnNode... arguments) {
    InsnList hook = new InsnList();
    for (AbstractInsnNode argument : arguments) {
      hook.add(argument);
    }
    MethodInsnNode call = HookClass.call(event);
    hook.add(call);
    if (!call.desc.endsWith("V")) {
      hook.add(new InsnNode(POP));
    }
    return hook;
  }

  static MethodInsnNode boxLong() {
    return new MethodInsnNode(INVOKESTATIC, "java/lang/Long", "valueOf", "(J)Ljava/lang/Long;");
  }

  MethodLoops loops() {
    return new MethodLoops(type, file, method);
  }

  /** Returns the site of an instruction, as a constant. */
  LdcInsnNode site(AbstractInsnNode instruction) {
    return new LdcInsnNode(
        StackFrames.site(type.replace('/', '.'), method.name, file, lines.of(instruction)));
  }

  /** Returns the instruction that loads the method's monitor, or null if there can be none. */
  @Nullable AbstractInsnNode monitor() {
    if ((method.access & ACC_STATIC) == 0) {
      return new VarInsnNode(ALOAD, 0);
    }
    return version < V1_5 ? null : new LdcInsnNode(Type.getObjectType(type));
  }

  int spareLocals(int slots) {
    method.maxLocals = Math.max(method.maxLocals, spare + slots);
    return spare;
  }

  void before(AbstractInsnNode place, InsnList hook) {
    AbstractInsnNode instruction = Instructions.real(place);
    if (instruction.getOpcode() == NEW) {
      hook.add(relabel(instruction));
    }
    code.insertBefore(instruction, hook);
  }

  /** The hook gets the method's first line, since a thread that waits to enter is shown there. */
  void atEntry(InsnList hook) {
    int line = lines.of(code.getFirst());
    LabelNode start = new LabelNode();
    if (line > 0) {
      hook.insert(new LineNumberNode(line, start));
      hook.insert(start);
    }
    code.insert(hook);
  }

  /**
   * Runs the hook when an exception from here on ends the method. In a constructor, that must be
   * past the code in which {@linkplain UninitializedThis this is uninitialized}.
   */
  void onException(AbstractInsnNode from, InsnList hook) {
    LabelNode start = new LabelNode();
    LabelNode handler = new LabelNode();
    code.insertBefore(from, start);
    code.add(handler);
    if (version >= V1_6) {
      code.add(new FrameNode(F_FULL, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"}));
    }
    code.add(hook);
    code.add(new InsnNode(ATHROW));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
  }

  /** A frame names an unconstructed object by the offset of its {@code new} (JVMS 4.7.4). */
  private LabelNode relabel(AbstractInsnNode allocation) {
    LabelNode fresh = new LabelNode();
    for (List<Object> types : unconstructed().getOrDefault(allocation, List.of())) {
      for (int i = 0; i < types.size(); i++) {
        if (types.get(i) instanceof LabelNode label
            && label != fresh
            && Instructions.real(label) == allocation) {
          types.set(i, fresh);
        }
      }
    }
    return fresh;
  }

  private Map<AbstractInsnNode, List<List<Object>>> unconstructed() {
    if (unconstructed == null) {
      unconstructed = new HashMap<>();
      for (AbstractInsnNode at : code) {
        if (at instanceof FrameNode frame) {
          index(frame.local, unconstructed);
          index(frame.stack, unconstructed);
        }
      }
    }
    return unconstructed;
  }

  private static void index(
      @Nullable List<Object> types, Map<AbstractInsnNode, List<List<Object>>> byAllocation) {
    for (int i = 0; types != null && i < types.size(); i++) {
      if (types.get(i) instanceof LabelNode label) {
        byAllocation
            .computeIfAbsent(Instructions.real(label), unused -> new ArrayList<>())
            .add(types);
      }
    }
  }
}
