package org.fuellock.simulator.rewrite;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Type.INT_TYPE;

import java.util.Arrays;
import java.util.function.Supplier;
import org.fuellock.simulator.engine.Hooks;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Puts a call of {@link Hooks} before each access to memory in a method, and for each monitor. */
final class MethodRewriter {
  private static final String HOOKS = Type.getInternalName(Hooks.class);

  /** What the array stores take, in the order of their opcodes (JVMS §7). */
  private static final Type[] ELEMENTS = Type.getArgumentTypes("(IJFDLjava/lang/Object;BCS)V");

  private final ClassNode owner;
  private final MethodNode method;

  MethodRewriter(ClassNode owner, MethodNode method) {
    this.owner = owner;
    this.method = method;
  }

  void rewrite() {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      rewrite(instruction);
    }
    if (method.name.equals("<clinit>")) {
      surround(() -> plainHook("beginInitializer"), () -> plainHook("endInitializer"));
    } else if ((method.access & ACC_SYNCHRONIZED) != 0) {
      method.access &= ~ACC_SYNCHRONIZED;
      surround(() -> monitorHook("enterMonitor"), () -> monitorHook("exitMonitor"));
    }
  }

  private void rewrite(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof FieldInsnNode field) {
      rewriteField(field);
    } else if (instruction instanceof MethodInsnNode call) {
      rewriteCall(call);
    } else if (instruction instanceof InvokeDynamicInsnNode site) {
      StandIns.redirect(site);
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      hookBefore(instruction, "read", INT_TYPE);
    } else if (opcode >= IASTORE && opcode <= SASTORE) {
      hookBefore(instruction, "write", INT_TYPE, ELEMENTS[opcode - IASTORE]);
    } else if (opcode == MONITORENTER) {
      method.instructions.set(instruction, hook("enterMonitor"));
    } else if (opcode == MONITOREXIT) {
      method.instructions.set(instruction, hook("exitMonitor"));
    }
  }

  private void rewriteField(FieldInsnNode field) {
    if (field.getOpcode() == GETFIELD) {
      hookBefore(field, "read");
    } else if (field.getOpcode() == PUTFIELD) {
      // An uninitialized "this" cannot be passed (JVMS §4.10.2.4), and no other core has it yet.
      if (!(method.name.equals("<init>") && field.owner.equals(owner.name))) {
        hookBefore(field, "write", Type.getType(field.desc));
      }
    } else if (ClassFiles.isVariable(field)) {
      // The static fields of a class share a line, for which its interned name stands.
      method.instructions.insertBefore(field, new LdcInsnNode(field.owner));
      method.instructions.insertBefore(
          field, hook(field.getOpcode() == GETSTATIC ? "read" : "write"));
    }
  }

  private void rewriteCall(MethodInsnNode call) {
    StandIns.redirect(call);
    if (call.getOpcode() != INVOKEVIRTUAL) {
      return;
    }
    Type[] arguments = Type.getArgumentTypes(call.desc);
    boolean isHandle = call.owner.matches("(java|jdk|sun)/.*(/VarHandle|/Unsafe|FieldUpdater)");
    if (isHandle && arguments.length > 0 && arguments[0].getSort() >= Type.ARRAY) {
      hookBefore(call, hookFor(call.name), Arrays.copyOfRange(arguments, 1, arguments.length));
    } else if (call.owner.matches("java/.*(/VarHandle|/atomic/\\w+)")
        && !call.name.equals("length")) {
      hookBefore(call, hookFor(call.name), arguments);
    }
  }

  private static String hookFor(String accessMode) {
    if (accessMode.contains("And")) {
      return "update";
    }
    return accessMode.matches("(set|put|lazySet|add|increment|decrement).*") ? "write" : "read";
  }

  /**
   * Calls a hook with the object that lies under the given operands, which wait in new locals. No
   * jump lands between their store and their load, so the stack map frames stay valid.
   */
  private void hookBefore(AbstractInsnNode access, String name, Type... operands) {
    InsnList code = new InsnList();
    code.add(new InsnNode(DUP));
    code.add(hook(name));
    int local = method.maxLocals;
    for (Type operand : operands) {
      code.insert(new VarInsnNode(operand.getOpcode(ISTORE), local));
      code.add(new VarInsnNode(operand.getOpcode(ILOAD), local));
      local += operand.getSize();
    }
    method.instructions.insertBefore(access, code);
  }

  /** Turns the body into {@code entry; try { body } finally { exit }}. */
  private void surround(Supplier<InsnList> entry, Supplier<InsnList> exit) {
    InsnList code = method.instructions;
    for (AbstractInsnNode instruction : code.toArray()) {
      if (instruction.getOpcode() >= IRETURN && instruction.getOpcode() <= RETURN) {
        code.insertBefore(instruction, exit.get());
      }
    }
    LabelNode start = new LabelNode();
    LabelNode handler = new LabelNode();
    code.insert(start);
    code.insert(entry.get());
    Object[] locals = isStatic() ? new Object[0] : new Object[] {owner.name};
    code.add(handler);
    code.add(new FrameNode(F_FULL, locals.length, locals, 1, new Object[] {"java/lang/Throwable"}));
    code.add(exit.get());
    code.add(new InsnNode(ATHROW));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
  }

  private InsnList monitorHook(String name) {
    InsnList code = new InsnList();
    code.add(
        isStatic() ? new LdcInsnNode(Type.getObjectType(owner.name)) : new VarInsnNode(ALOAD, 0));
    code.add(hook(name));
    return code;
  }

  private boolean isStatic() {
    return (method.access & ACC_STATIC) != 0;
  }

  private static InsnList plainHook(String name) {
    InsnList code = new InsnList();
    code.add(new MethodInsnNode(INVOKESTATIC, HOOKS, name, "()V"));
    return code;
  }

  private static MethodInsnNode hook(String name) {
    return new MethodInsnNode(INVOKESTATIC, HOOKS, name, "(Ljava/lang/Object;)V");
  }
}
