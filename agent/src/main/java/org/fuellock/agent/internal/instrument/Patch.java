package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.RETURN;

import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * One hook in a class of the JDK, of a test runner or of the ghost runtime.
 *
 * @param method the start of the name and descriptor of each method that gets it
 * @param callee for a hook at a call, the name of the method called
 */
record Patch(
    String method,
    Position where,
    String callee,
    HookEvent event,
    Argument first,
    Argument second) {
  enum Position {
    ENTRY,
    RETURN,
    /** At each return, and at an exception. */
    EXIT,
    BEFORE_CALL,
    AFTER_CALL,
    /** At entry, and the hook may replace the last parameter. All must be objects. */
    FILTER
  }

  /** An argument of the hook. */
  enum Argument {
    NONE,
    /** Local 0: the receiver, or the first parameter of a static method. */
    THIS,
    FIRST,
    SECOND,
    /** The top of the stack. Only the hook's first argument can be this. */
    TOP,
    /** The parameters so named of {@code AbstractQueuedSynchronizer.acquire(Node, ...)}. */
    SHARED,
    INTERRUPTIBLE,
    /** The last parameter, which is a {@code long}. */
    TIME,
    /** A semaphore's {@code int} parameter, or else one; none if the method returns false. */
    PERMITS
  }

  boolean matches(String name, String descriptor) {
    return (name + descriptor).startsWith(method);
  }

  /** Returns whether it found its place. */
  boolean apply(MethodEditor editor) {
    MethodNode target = editor.method;
    InsnList code = target.instructions;
    boolean applied = where == Position.ENTRY || where == Position.FILTER;
    for (AbstractInsnNode instruction : code.toArray()) {
      if (isPlace(instruction)) {
        applied = true;
        if (where == Position.AFTER_CALL) {
          code.insert(instruction, hook(target));
        } else {
          code.insertBefore(instruction, hook(target));
        }
      }
    }
    if (where == Position.ENTRY || where == Position.FILTER) {
      code.insert(hook(target));
    } else if (where == Position.EXIT) {
      editor.onException(code.getFirst(), hook(target));
    }
    return applied;
  }

  private boolean isPlace(AbstractInsnNode instruction) {
    return switch (where) {
      case ENTRY, FILTER -> false;
      case RETURN, EXIT -> instruction.getOpcode() >= IRETURN && instruction.getOpcode() <= RETURN;
      case BEFORE_CALL, AFTER_CALL ->
          instruction instanceof MethodInsnNode call && call.name.equals(callee);
    };
  }

  private InsnList hook(MethodNode target) {
    InsnList code = new InsnList();
    load(first, target, code);
    load(second, target, code);
    code.add(HookClass.call(event));
    if (where == Position.FILTER) {
      Type[] parameters = Type.getArgumentTypes(target.desc);
      code.add(new VarInsnNode(ALOAD, parameters.length));
      String either = "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;";
      code.add(new MethodInsnNode(INVOKESTATIC, "java/util/Objects", "requireNonNullElse", either));
      code.add(new TypeInsnNode(CHECKCAST, parameters[parameters.length - 1].getInternalName()));
      code.add(new VarInsnNode(ASTORE, parameters.length));
    } else {
      code.add(new InsnNode(POP));
    }
    return code;
  }

  private static void load(Argument value, MethodNode target, InsnList code) {
    switch (value) {
      case NONE -> code.add(new InsnNode(ACONST_NULL));
      case THIS -> code.add(new VarInsnNode(ALOAD, 0));
      case FIRST -> code.add(new VarInsnNode(ALOAD, 1));
      case SECOND -> code.add(new VarInsnNode(ALOAD, 2));
      case TOP -> code.add(new InsnNode(DUP));
      case SHARED, INTERRUPTIBLE -> {
        int shared = 2 + Type.getArgumentTypes(target.desc)[1].getSize();
        code.add(new VarInsnNode(ILOAD, value == Argument.SHARED ? shared : shared + 1));
        code.add(
            new MethodInsnNode(
                INVOKESTATIC, "java/lang/Boolean", "valueOf", "(Z)Ljava/lang/Boolean;"));
      }
      case TIME -> {
        int slots = Type.getArgumentsAndReturnSizes(target.desc) >> 2; // This counts a receiver.
        code.add(new VarInsnNode(LLOAD, slots - ((target.access & ACC_STATIC) == 0 ? 2 : 3)));
        code.add(MethodEditor.boxLong());
      }
      case PERMITS -> {
        boolean mayFail = target.desc.endsWith("Z");
        if (mayFail) {
          // Copies the result from under the first argument.
          code.add(new InsnNode(DUP2));
          code.add(new InsnNode(POP));
        }
        code.add(target.desc.startsWith("(I") ? new VarInsnNode(ILOAD, 1) : new InsnNode(ICONST_1));
        if (mayFail) {
          code.add(new InsnNode(IMUL));
        }
        code.add(
            new MethodInsnNode(
                INVOKESTATIC, "java/lang/Integer", "valueOf", "(I)Ljava/lang/Integer;"));
      }
    }
  }
}
