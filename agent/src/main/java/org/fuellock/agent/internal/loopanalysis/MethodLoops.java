package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Says where the hooks go in one method: in every loop, for fuel, and in its busy-waits. */
public final class MethodLoops {
  /** A loop, the jumps back to its head, and its range if that is known before it starts. */
  public record LoopSite(Loop loop, List<AbstractInsnNode> turns, @Nullable CountedLoop range) {}

  /**
   * A busy-wait.
   *
   * @param receiver the local on whose class it depends whether this is one, or -1
   * @param heads each of its cycles passes one of these
   * @param exits a path that leaves it passes one of these, unless an exception ends the method
   * @param first the first of its instructions
   */
  public record BusyWaitSite(
      BusyWait loop,
      int receiver,
      List<AbstractInsnNode> heads,
      List<AbstractInsnNode> exits,
      AbstractInsnNode first) {}

  /** Each gets an exception handler, against which the JVM verifies every later instruction. */
  private static final int MAX_WAITS = 64;

  private final SourceLines lines = new SourceLines();
  private final ControlFlowGraph flow;
  private final String type;
  private final @Nullable String file;

  public MethodLoops(String type, @Nullable String file, MethodNode method) {
    this.flow = new ControlFlowGraph(method);
    this.type = type.replace('/', '.');
    this.file = file;
  }

  public List<LoopSite> all() {
    BitSet everything = new BitSet();
    everything.set(0, flow.code.length);
    List<LoopSite> loops = new ArrayList<>();
    BitSet heads = BusyWaitFinder.heads(flow, everything);
    for (int head = heads.nextSetBit(0); head >= 0; head = heads.nextSetBit(head + 1)) {
      List<AbstractInsnNode> turns = new ArrayList<>();
      int previous = -1;
      for (int jump : flow.predecessors(head)) {
        if (jump > head && jump != previous) { // A switch may have many cases that lead here.
          turns.add(flow.code[jump]);
        }
        previous = jump;
      }
      int firstLine = lines.of(flow.code[head]);
      int lastLine = firstLine;
      for (int at = head; at < flow.predecessors(head)[0]; at++) {
        if (flow.code[at] instanceof LineNumberNode number) {
          firstLine = Math.min(firstLine, number.line);
          lastLine = Math.max(lastLine, number.line);
        }
      }
      CountedLoop range =
          turns.size() == 1 ? CountedLoop.of(flow, head, flow.indexOf(turns.get(0))) : null;
      loops.add(
          new LoopSite(
              Loop.register(type, flow.method.name, site(head), firstLine, lastLine),
              turns,
              range));
    }
    return loops;
  }

  /** Returns the busy-waits that begin at or after the instruction with this index. */
  public List<BusyWaitSite> waits(EffectAnalysis effects, int first) {
    List<BusyWaitSite> waits = new ArrayList<>();
    List<BusyWaitFinder.IdleCycle> cycles = new BusyWaitFinder(flow, effects).from(first);
    for (BusyWaitFinder.IdleCycle quiet : cycles.subList(0, Math.min(cycles.size(), MAX_WAITS))) {
      BitSet body = quiet.body();
      BitSet heads = BusyWaitFinder.heads(flow, body);
      // With one more pass than that, it has been at the same head in the same state twice.
      int passes = heads.cardinality() * quiet.states() + 1;
      int call = callOnALocal(body);
      MethodCall keyed = call < 0 ? null : MethodCall.of((MethodInsnNode) flow.code[call]);
      BusyWait loop =
          BusyWait.register(
              site(heads.nextSetBit(0)), passes, quiet.reads(), keyed, effects.files.loader);
      int receiver =
          call < 0
              ? -1
              : ((VarInsnNode) flow.code[OperandTracer.producerOfReceiver(flow, call)]).var;
      waits.add(
          new BusyWaitSite(
              loop,
              receiver,
              instructions(heads),
              instructions(exits(body)),
              flow.code[body.nextSetBit(0)]));
    }
    return waits;
  }

  /** Returns a call through an interface, if it is the only such and is on an unchanging local. */
  private int callOnALocal(BitSet body) {
    int found = -1;
    for (int at = body.nextSetBit(0); at >= 0; at = body.nextSetBit(at + 1)) {
      if (flow.opcode(at) == INVOKEINTERFACE) {
        if (found >= 0) {
          return -1;
        }
        found = at;
      }
    }
    int load = found < 0 ? -1 : OperandTracer.producerOfReceiver(flow, found);
    return load >= 0
            && flow.code[load] instanceof VarInsnNode local
            && !flow.stored(body).get(local.var)
        ? found
        : -1;
  }

  /** A handler that catches everything throws again, and may cover itself, which C1 refuses. */
  private BitSet exits(BitSet body) {
    BitSet exits = new BitSet();
    for (int at = body.nextSetBit(0); at >= 0; at = body.nextSetBit(at + 1)) {
      for (int next : flow.successors(at)) {
        if (!body.get(next)) {
          exits.set(flow.indexOf(Instructions.real(flow.code[next])));
        }
      }
      for (TryCatchBlockNode block : flow.handlers(at)) {
        if (block.type != null && !body.get(flow.indexOf(block.handler))) {
          exits.set(flow.indexOf(Instructions.real(block.handler)));
        }
      }
    }
    return exits;
  }

  private List<AbstractInsnNode> instructions(BitSet some) {
    List<AbstractInsnNode> instructions = new ArrayList<>();
    for (int at = some.nextSetBit(0); at >= 0; at = some.nextSetBit(at + 1)) {
      instructions.add(flow.code[at]);
    }
    return instructions;
  }

  private String site(int head) {
    return StackFrames.site(type, flow.method.name, file, lines.of(flow.code[head]));
  }
}
