package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Recognises a wait on an object that was given to nobody, as in {@code new
 * CountDownLatch(1).await()}. Nobody was ever meant to end such a wait: it keeps the JVM alive. The
 * object is new, in a local or a field that is used for nothing else, or {@code this} in a class
 * that never notifies.
 */
public final class UnsharedWait {
  /** The calls whose result counts as new: nobody notifies a thread that waits on itself. */
  private static final List<String> SOURCES = List.of("<init>", "newCondition", "currentThread");

  private final ClassNode type = new ClassNode();
  private final String called;

  private UnsharedWait(String called) {
    this.called = called;
  }

  /** Whether the caller's call of the method of that name is one. In doubt about a file, it is. */
  public static boolean isAt(byte[] classFile, StackTraceElement caller, String called) {
    UnsharedWait wait = new UnsharedWait(called);
    try {
      new ClassReader(classFile).accept(wait.type, ClassReader.SKIP_FRAMES);
      return wait.type.methods.stream()
          .filter(method -> method.name.equals(caller.getMethodName()))
          .anyMatch(method -> wait.isIn(instructionsOf(method), caller.getLineNumber()));
    } catch (RuntimeException tooNewOrMalformed) {
      return true;
    }
  }

  private boolean isIn(List<AbstractInsnNode> code, int line) {
    SourceLines lines = new SourceLines();
    for (int at = 0; at < code.size(); at++) {
      int receiver = receiverOf(code, at);
      if (receiver >= 0 && (line <= 0 || lines.of(code.get(at)) == line)) {
        return isUnshared(code, receiver);
      }
    }
    return false;
  }

  /** Returns what pushes the receiver of a wait, if each argument is a constant; or else -1. */
  private int receiverOf(List<AbstractInsnNode> code, int at) {
    return code.get(at) instanceof MethodInsnNode call && call.name.equals(called)
        ? at - 1 - Type.getArgumentCount(call.desc)
        : -1;
  }

  private boolean isUnshared(List<AbstractInsnNode> code, int receiver) {
    AbstractInsnNode source = code.get(receiver);
    if (source instanceof FieldInsnNode field) {
      return field.owner.equals(type.name)
          && type.methods.stream().allMatch(method -> onlyWaitsOn(field, instructionsOf(method)));
    } else if (source instanceof VarInsnNode local) {
      boolean isShared = false;
      for (int at = receiver - 1; at > 0; at--) {
        if (code.get(at) instanceof VarInsnNode access && access.var == local.var) {
          if (access.getOpcode() == ASTORE) {
            return !isShared && isNew(code.get(at - 1));
          }
          isShared |= !isWaitOrLock(code, at);
        }
      }
      return local.var == 0 && called.equals("wait") && neverNotifies();
    }
    return isNew(source);
  }

  private boolean onlyWaitsOn(FieldInsnNode field, List<AbstractInsnNode> code) {
    for (int at = 0; at < code.size(); at++) {
      if (code.get(at) instanceof FieldInsnNode access
          && access.name.equals(field.name)
          && access.owner.equals(field.owner)
          && !(isRead(access) ? isWaitOrLock(code, at) : isNew(code.get(at - 1)))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isRead(FieldInsnNode access) {
    return access.getOpcode() == GETFIELD || access.getOpcode() == GETSTATIC;
  }

  /** A {@code synchronized} block starts by storing a copy of its monitor. */
  private boolean isWaitOrLock(List<AbstractInsnNode> code, int load) {
    for (int at = load + 1; at < Math.min(code.size(), load + 4); at++) {
      if (receiverOf(code, at) == load) {
        return true;
      }
    }
    return code.get(load + 1).getOpcode() == DUP && code.get(load + 2).getOpcode() == ASTORE;
  }

  private boolean neverNotifies() {
    return type.methods.stream()
        .flatMap(method -> instructionsOf(method).stream())
        .noneMatch(node -> node instanceof MethodInsnNode call && call.name.startsWith("notify"));
  }

  private static boolean isNew(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call && SOURCES.contains(call.name);
  }

  /** Leaves out labels and line numbers. */
  private static List<AbstractInsnNode> instructionsOf(MethodNode method) {
    List<AbstractInsnNode> code = new ArrayList<>();
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction.getOpcode() >= 0) {
        code.add(instruction);
      }
    }
    return code;
  }
}
