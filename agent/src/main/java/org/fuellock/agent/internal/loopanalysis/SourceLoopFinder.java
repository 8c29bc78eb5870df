package org.fuellock.agent.internal.loopanalysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.fuellock.agent.internal.loopanalysis.SourceLoop.LoopExit;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Finds the loops around a line, in a class file. A loop is taken to be the range from the target
 * of a backward jump to the last such jump, as compilers lay out structured code.
 */
public final class SourceLoopFinder {
  private static final Set<String> SELF_ENDING_CALLS =
      Set.of("hasNext", "hasMoreElements", "nanoTime", "currentTimeMillis");

  /** The classes whose methods a sleep and its handler call. */
  private static final Set<String> PAUSING_CLASSES =
      Set.of(
          "java/lang/Thread",
          "java/time/Duration",
          "java/util/concurrent/TimeUnit",
          "java/util/concurrent/locks/LockSupport");

  private final InsnList code;
  private final int head;
  private final int end;

  private SourceLoopFinder(InsnList code, int head, int end) {
    this.code = code;
    this.head = head;
    this.end = end;
  }

  /** Returns the loops around the frame's line, innermost first. */
  public static List<SourceLoop> around(byte[] classFile, StackTraceElement frame) {
    List<SourceLoop> loops = new ArrayList<>();
    forLine(
        classFile,
        frame,
        (code, line) ->
            rangesOf(code)
                .forEach(
                    (head, end) -> {
                      SourceLoopFinder loop = new SourceLoopFinder(code, head, end);
                      if (loop.turnsAfter(line)) {
                        loops.add(loop.describe());
                      }
                    }));
    return loops;
  }

  /** Whether the frame's line uses what its call of a method of this name returns. */
  public static boolean usesResult(byte[] classFile, StackTraceElement frame, String callee) {
    List<AbstractInsnNode> uses = new ArrayList<>();
    forLine(
        classFile,
        frame,
        (code, line) ->
            line.stream()
                .mapToObj(code::get)
                .filter(at -> at instanceof MethodInsnNode call && isUsed(call, callee))
                .forEach(uses::add));
    return !uses.isEmpty();
  }

  /** A boolean says whether a timed wait has ended, and is no result. */
  private static boolean isUsed(MethodInsnNode call, String callee) {
    return call.name.equals(callee)
        && call.desc.endsWith(";")
        && call.getNext().getOpcode() != Opcodes.POP;
  }

  /** Passes on the code of the frame's method, and the indexes of its line's instructions. */
  private static void forLine(
      byte[] classFile, StackTraceElement frame, BiConsumer<InsnList, BitSet> action) {
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, ClassReader.SKIP_FRAMES);
    for (MethodNode method : type.methods) {
      BitSet line = new BitSet();
      int current = 0;
      for (int i = 0;
          method.name.equals(frame.getMethodName()) && i < method.instructions.size();
          i++) {
        AbstractInsnNode at = method.instructions.get(i);
        current = at instanceof LineNumberNode number ? number.line : current;
        line.set(i, current == frame.getLineNumber() && at.getOpcode() >= 0);
      }
      if (!line.isEmpty()) {
        action.accept(method.instructions, line);
        return;
      }
    }
  }

  /** Returns the end of each loop by its head, the last head first. */
  private static Map<Integer, Integer> rangesOf(InsnList code) {
    Map<Integer, Integer> ranges = new TreeMap<>(Comparator.reverseOrder());
    for (int i = 0; i < code.size(); i++) {
      if (code.get(i) instanceof JumpInsnNode jump && code.indexOf(jump.label) <= i) {
        ranges.put(code.indexOf(jump.label), i);
      }
    }
    return ranges;
  }

  /**
   * Whether control can get from one of these instructions to the next turn. A loop that only
   * repeats a call after an exception, as after an interrupt, is not around that call.
   */
  private boolean turnsAfter(BitSet line) {
    BitSet reached = (BitSet) line.clone();
    for (int i = reached.nextSetBit(head); 0 <= i && i <= end; i = reached.nextSetBit(i + 1)) {
      AbstractInsnNode at = code.get(i);
      int opcode = at.getOpcode();
      int target = at instanceof JumpInsnNode jump ? code.indexOf(jump.label) : i + 1;
      if ((head <= target && target <= i)
          || opcode == Opcodes.TABLESWITCH
          || opcode == Opcodes.LOOKUPSWITCH) {
        return true;
      } else if (opcode != Opcodes.ATHROW
          && (opcode < Opcodes.IRETURN || opcode > Opcodes.RETURN)) {
        reached.set(target);
        reached.set(opcode == Opcodes.GOTO ? target : i + 1);
      }
    }
    return false;
  }

  private SourceLoop describe() {
    Set<String> advanced = new HashSet<>();
    boolean spins = false;
    for (int i = head; i <= end; i++) {
      AbstractInsnNode at = code.get(i);
      if (at instanceof IincInsnNode || (isStore(at) && isAddition(at.getPrevious()))) {
        advanced.add(variableOf(at));
      }
      spins |=
          at instanceof MethodInsnNode call
              && call.owner.equals("java/lang/Thread")
              && (call.name.equals("yield") || call.name.equals("onSpinWait"));
    }
    LoopExit exit = leaves(head) ? LoopExit.ON_CONDITION : LoopExit.NEVER; // It retries a call.
    boolean testsItself = false;
    for (int i = head; i <= end && exit != LoopExit.ON_CONDITION; i++) {
      AbstractInsnNode at = code.get(i);
      if (at instanceof JumpInsnNode) {
        if (isExitTest(i)) {
          exit = testsItself ? LoopExit.BY_ITSELF : LoopExit.ON_CONDITION;
        }
        testsItself = false;
      } else if (at instanceof IincInsnNode || isStore(at)) {
        testsItself = false;
      } else {
        testsItself |=
            at instanceof MethodInsnNode call
                ? SELF_ENDING_CALLS.contains(call.name)
                : advanced.contains(variableOf(at));
      }
    }
    return new SourceLoop(head, exit, spins, onlyAsks());
  }

  /** After its last test it only sleeps, and before that it drops no result and stores no field. */
  private boolean onlyAsks() {
    boolean sleeps = false;
    boolean isAfterTests = true;
    for (int i = end; i >= head; i--) {
      AbstractInsnNode at = code.get(i);
      isAfterTests = isAfterTests && !isExitTest(i);
      if (at instanceof MethodInsnNode call && !call.name.equals("<init>")) {
        if (isAfterTests ? !PAUSING_CLASSES.contains(call.owner) : call.desc.endsWith("V")) {
          return false;
        }
        sleeps |= isAfterTests;
      } else if (at.getOpcode() == Opcodes.POP || (at instanceof FieldInsnNode && isStore(at))) {
        return false;
      }
    }
    return sleeps;
  }

  private boolean isExitTest(int index) {
    return code.get(index) instanceof JumpInsnNode jump
        && jump.getOpcode() != Opcodes.GOTO
        && (leaves(index + 1) || leaves(code.indexOf(jump.label)));
  }

  /** Whether control goes out of the loop from here, before it next has a choice. */
  private boolean leaves(int from) {
    int index = from;
    while (head <= index && index <= end) {
      AbstractInsnNode at = code.get(index);
      if (at instanceof JumpInsnNode jump) {
        int target = code.indexOf(jump.label);
        if (jump.getOpcode() != Opcodes.GOTO || (head <= target && target <= index)) {
          return false;
        }
        index = target;
      } else if (at.getOpcode() >= Opcodes.TABLESWITCH && at.getOpcode() <= Opcodes.RETURN) {
        return at.getOpcode() >= Opcodes.IRETURN;
      } else if (at.getOpcode() == Opcodes.ATHROW) {
        return false;
      } else {
        index++;
      }
    }
    return true;
  }

  private static boolean isStore(AbstractInsnNode at) {
    int opcode = at.getOpcode();
    return (opcode >= Opcodes.ISTORE && opcode <= Opcodes.ASTORE)
        || opcode == Opcodes.PUTFIELD
        || opcode == Opcodes.PUTSTATIC;
  }

  private static boolean isAddition(AbstractInsnNode at) {
    return at.getOpcode() >= Opcodes.IADD && at.getOpcode() <= Opcodes.DSUB;
  }

  /** Names the local or the field that an instruction reads or writes; else it is empty. */
  private static String variableOf(AbstractInsnNode at) {
    if (at instanceof FieldInsnNode field) {
      return field.name;
    }
    return at instanceof IincInsnNode step
        ? "#" + step.var
        : at instanceof VarInsnNode local ? "#" + local.var : "";
  }
}
