package org.fuellock.agent.internal.bytecode;

import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.fuellock.agent.internal.jdk.Code;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** The loops of one method: all of them, for fuel, and the busy-waits among them. */
public final class Loops {
  /** A loop, the jumps back to its head, and its range if that is known before it starts. */
  public record Any(Loop loop, List<AbstractInsnNode> turns, @Nullable Range range) {}

  /**
   * A busy-wait.
   *
   * @param receiver the local on whose class it depends whether this is one, or -1
   * @param heads each of its cycles passes one of these
   * @param exits a path that leaves it passes one of these, unless an exception ends the method
   * @param first the first of its instructions
   */
  public record Wait(
      BusyWait loop,
      int receiver,
      List<AbstractInsnNode> heads,
      List<AbstractInsnNode> exits,
      AbstractInsnNode first) {}

  private final Flow flow;
  private final String type;
  private final @Nullable String file;

  public Loops(String type, @Nullable String file, MethodNode method) {
    this.flow = new Flow(method);
    this.type = type.replace('/', '.');
    this.file = file;
  }

  public List<Any> all() {
    BitSet everything = new BitSet();
    everything.set(0, flow.code.length);
    List<Any> loops = new ArrayList<>();
    BitSet heads = Cycles.heads(flow, everything);
    for (int head = heads.nextSetBit(0); head >= 0; head = heads.nextSetBit(head + 1)) {
      List<AbstractInsnNode> turns = new ArrayList<>();
      int line = flow.line(head);
      BitSet lines = new BitSet();
      BitSet passed = new BitSet();
      passed.set(line);
      for (int at = head; at < flow.code.length; at++) {
        if (flow.code[at] instanceof LineNumberNode number) {
          passed.set(number.line);
        } else if (Cycles.leadsTo(flow, at, head) && at > head) {
          turns.add(flow.code[at]);
          lines.or(passed);
        }
      }
      Range range = turns.size() == 1 ? Range.of(flow, head, flow.indexOf(turns.get(0))) : null;
      loops.add(new Any(Loop.register(type, flow.method.name, site(head), lines), turns, range));
    }
    return loops;
  }

  public List<Wait> waits(Program program) {
    List<Wait> waits = new ArrayList<>();
    for (Cycles.Quiet quiet : new Cycles(flow, program.effects()).quiet()) {
      BitSet body = quiet.body();
      BitSet heads = Cycles.heads(flow, body);
      // With one more pass than that, it has been at the same head in the same state twice.
      int passes = heads.cardinality() * quiet.states() + 1;
      int call = callOnALocal(body);
      Call keyed = call < 0 ? null : Call.of((MethodInsnNode) flow.code[call]);
      BusyWait loop =
          BusyWait.register(
              site(heads.nextSetBit(0)), passes, quiet.reads(), keyed, program.loader());
      int receiver =
          call < 0 ? -1 : ((VarInsnNode) flow.code[Operands.producerOfReceiver(flow, call)]).var;
      waits.add(
          new Wait(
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
    int load = found < 0 ? -1 : Operands.producerOfReceiver(flow, found);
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
          exits.set(real(next));
        }
      }
      for (TryCatchBlockNode block : flow.handlers(at)) {
        if (block.type != null && !body.get(flow.indexOf(block.handler))) {
          exits.set(real(flow.indexOf(block.handler)));
        }
      }
    }
    return exits;
  }

  /** Skips labels, lines and frames. */
  private int real(int from) {
    int at = from;
    while (flow.code[at].getOpcode() < 0) {
      at++;
    }
    return at;
  }

  private List<AbstractInsnNode> instructions(BitSet some) {
    List<AbstractInsnNode> instructions = new ArrayList<>();
    for (int at = some.nextSetBit(0); at >= 0; at = some.nextSetBit(at + 1)) {
      instructions.add(flow.code[at]);
    }
    return instructions;
  }

  private String site(int head) {
    return Code.site(type, flow.method.name, file, flow.line(head));
  }
}
