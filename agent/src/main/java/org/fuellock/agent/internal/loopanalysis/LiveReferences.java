package org.fuellock.agent.internal.loopanalysis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * The references that a frame may yet use: those in its live local variables and on its operand
 * stack. The JIT compiler can dissolve only a {@linkplain FreshValues fresh} object, so a frame
 * that has none needs no count.
 *
 * @param count how many references the frame has, if one of them may be fresh; else 0
 * @param passesFresh whether the call that it is in may have a fresh receiver or argument
 */
public record LiveReferences(int count, boolean passesFresh) {
  /** The answer for a method or a line that cannot be read. */
  public static final LiveReferences UNKNOWN = new LiveReferences(Integer.MAX_VALUE, true);

  /**
   * Where a frame stands, as far as a stack trace tells.
   *
   * @param line not positive for any line
   * @param callee the method of the next frame inward, if there is one
   */
  public record CodePosition(String method, String descriptor, int line, @Nullable String callee) {}

  /** Takes the worst of the instructions that fit the place. */
  public static LiveReferences at(byte[] classFile, CodePosition place, boolean takesFresh) {
    ClassNode type = new ClassNode();
    try {
      new ClassReader(classFile).accept(type, ClassReader.SKIP_FRAMES);
      for (MethodNode method : type.methods) {
        if (method.name.equals(place.method) && method.desc.equals(place.descriptor)) {
          return method.instructions.size() == 0
              ? new LiveReferences(0, false)
              : at(
                  new ControlFlowGraph(method),
                  new Analyzer<>(new FreshValues(takesFresh)).analyze(type.name, method),
                  place);
        }
      }
      return UNKNOWN;
    } catch (AnalyzerException | RuntimeException tooNewOrMalformed) {
      return UNKNOWN;
    }
  }

  private static LiveReferences at(
      ControlFlowGraph flow, Frame<BasicValue>[] frames, CodePosition place) {
    SourceLines lines = new SourceLines();
    List<Integer> onLine =
        IntStream.range(0, flow.code.length)
            .filter(at -> flow.code[at].getOpcode() >= 0 && frames[at] != null)
            .filter(at -> place.line <= 0 || lines.of(flow.code[at]) == place.line)
            .boxed()
            .toList();
    List<Integer> calls =
        onLine.stream()
            .filter(
                at -> flow.code[at] instanceof MethodInsnNode it && it.name.equals(place.callee))
            .toList();
    int count = 0;
    boolean passesFresh = calls.isEmpty();
    BitSet[] live = liveBefore(flow);
    // No call has the callee's name if that initialises a class, or is behind a method handle.
    for (int at : calls.isEmpty() ? onLine : calls) {
      Frame<BasicValue> frame = frames[at];
      int kept = operandsKept(flow.code[at], frame.getStackSize());
      count = Math.max(count, countIfFresh(frame, liveAfter(flow, live, at), kept));
      passesFresh |=
          IntStream.range(kept, frame.getStackSize())
              .mapToObj(frame::getStack)
              .anyMatch(FreshValues::isFresh);
    }
    return onLine.isEmpty() ? UNKNOWN : new LiveReferences(count, passesFresh);
  }

  private static int countIfFresh(Frame<BasicValue> frame, BitSet locals, int operands) {
    List<BasicValue> references =
        Stream.concat(
                locals.stream().mapToObj(frame::getLocal),
                IntStream.range(0, operands).mapToObj(frame::getStack))
            .filter(BasicValue::isReference)
            .toList();
    return references.stream().anyMatch(FreshValues::isFresh) ? references.size() : 0;
  }

  /**
   * Returns how many operands a frame keeps while it is stopped at an instruction. Besides calls
   * and allocations, compiled code stops at the end of a loop, where the stack is empty.
   */
  private static int operandsKept(AbstractInsnNode instruction, int operands) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      return operands - Type.getArgumentCount(call.desc) - (opcode == Opcodes.INVOKESTATIC ? 0 : 1);
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      return operands - Type.getArgumentCount(call.desc);
    }
    return FreshValues.allocates(instruction) ? operands : 0;
  }

  /** The usual backward analysis, repeated until nothing changes. */
  private static BitSet[] liveBefore(ControlFlowGraph flow) {
    BitSet[] live = new BitSet[flow.code.length];
    Arrays.setAll(live, at -> new BitSet());
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int at = live.length - 1; at >= 0; at--) {
        BitSet now = liveAfter(flow, live, at);
        if (flow.code[at] instanceof VarInsnNode access) {
          now.set(access.var, access.getOpcode() == Opcodes.ALOAD);
        }
        changed |= !now.equals(live[at]);
        live[at] = now;
      }
    }
    return live;
  }

  private static BitSet liveAfter(ControlFlowGraph flow, BitSet[] live, int at) {
    BitSet after = new BitSet();
    for (int next : flow.successors(at)) {
      if (next < live.length) {
        after.or(live[next]);
      }
    }
    for (TryCatchBlockNode block : flow.handlers(at)) {
      after.or(live[flow.indexOf(block.handler)]);
    }
    return after;
  }
}
