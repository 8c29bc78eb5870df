package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IINC;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Finds the cycles of a method's control flow on which nothing changes: no instruction {@linkplain
 * EffectAnalysis has an effect}, and no local counts. A thread that has been round one will go
 * round again, until another thread writes what it reads.
 */
final class BusyWaitFinder {
  /**
   * Cycles that hang together.
   *
   * @param states how many sets of values its locals can go through while nothing else changes
   */
  record IdleCycle(BitSet body, ReadSet reads, int states) {}

  private static final int MAX_STATES = 16;

  private final ControlFlowGraph flow;
  private final EffectAnalysis effects;

  /** The instructions that are not yet known to act. */
  private final BitSet quiet = new BitSet();

  BusyWaitFinder(ControlFlowGraph flow, EffectAnalysis effects) {
    this.flow = flow;
    this.effects = effects;
    for (int at = 0; at < flow.code.length; at++) {
      quiet.set(at, flow.opcode(at) != IINC && !EffectAnalysis.plainlyActs(flow, at));
    }
  }

  /** Returns the targets of the jumps back, among these instructions. */
  static BitSet heads(ControlFlowGraph flow, BitSet among) {
    BitSet heads = new BitSet();
    for (int at = among.nextSetBit(0); at >= 0; at = among.nextSetBit(at + 1)) {
      for (int next : flow.successors(at)) {
        if (next < at && among.get(next)) {
          heads.set(next);
        }
      }
    }
    return heads;
  }

  static boolean leadsTo(ControlFlowGraph flow, int from, int to) {
    for (int next : flow.successors(from)) {
      if (next == to) {
        return true;
      }
    }
    return false;
  }

  /** Returns those that wait for something. */
  List<IdleCycle> quiet() {
    List<IdleCycle> found = new ArrayList<>();
    BitSet heads = heads(flow, quiet);
    for (int head = heads.nextSetBit(0); head >= 0; head = heads.nextSetBit(head + 1)) {
      IdleCycle cycles = around(head);
      if (cycles != null) {
        heads.andNot(cycles.body());
        if (waits(cycles)) {
          found.add(cycles);
        }
      }
    }
    return found;
  }

  /** Takes out one instruction that acts at a time, so that few class files are read. */
  private @Nullable IdleCycle around(int head) {
    for (BitSet body = flow.cycles(head, quiet); !body.isEmpty(); body = flow.cycles(head, quiet)) {
      ReadSet reads = new ReadSet();
      BitSet carrying = carrying(body);
      int acting = -1;
      int states = 1;
      for (int at = carrying.nextSetBit(0);
          at >= 0 && acting < 0;
          at = carrying.nextSetBit(at + 1)) {
        int values = values(at, body);
        states *= 1 + values;
        acting = values == 0 || states > MAX_STATES ? at : -1;
      }
      for (int at = body.nextSetBit(0); at >= 0 && acting < 0; at = body.nextSetBit(at + 1)) {
        int acts = effects.actsAt(flow, at, reads);
        acting = acts >= 0 && body.get(acts) ? acts : -1;
      }
      if (acting < 0) {
        return new IdleCycle(body, reads, states);
      }
      quiet.clear(acting);
    }
    return null;
  }

  /** Returns the stores whose value a later turn can load. */
  private BitSet carrying(BitSet body) {
    BitSet stores = new BitSet();
    int[] heads = heads(flow, body).stream().toArray();
    for (int store = body.nextSetBit(0); store >= 0; store = body.nextSetBit(store + 1)) {
      int local = flow.stored(store);
      BitSet before =
          local < 0 ? new BitSet() : flow.reach(heads, body, at -> flow.stored(at) != local);
      for (int at = before.nextSetBit(0); at >= 0; at = before.nextSetBit(at + 1)) {
        if (flow.stored(at) < 0 && flow.code[at] instanceof VarInsnNode load && load.var == local) {
          stores.set(store);
        }
      }
    }
    return stores;
  }

  /**
   * Returns how many values a store can add to those of its local while nothing else changes, or 0
   * if there is no telling.
   */
  private int values(int store, BitSet body) {
    return OperandTracer.isFreshRead(flow, store, flow.stored(body))
        ? 1
        : OperandTracer.constants(flow, store);
  }

  /**
   * A wait polls something and has a way out. An ordinary loop may have a path on which it happens
   * to do nothing, as after the last {@code else if}. So one that neither synchronizes nor pauses
   * is a wait only if its body is empty, or none of its turns does any work.
   */
  private boolean waits(IdleCycle cycles) {
    BitSet body = cycles.body();
    ReadSet reads = cycles.reads();
    BitSet heads = heads(flow, body);
    boolean leaves = false;
    boolean doesWork = false;
    for (int at = 0; at < flow.code.length; at++) {
      for (int next : flow.successors(at)) {
        leaves |= body.get(at) && !body.get(next);
        doesWork |= !body.get(at) && next < at && heads.get(next);
      }
    }
    int last = body.length() - 1;
    boolean empty =
        flow.opcode(last) == GOTO
            && body.nextClearBit(body.nextSetBit(0)) > last
            && flow.previous(last) >= 0
            && flow.code[flow.previous(last)] instanceof JumpInsnNode;
    boolean plain =
        Set.of(PollTrait.READS_PLAINLY, PollTrait.ASKS_COLLECTION).containsAll(reads.traits);
    boolean polls = !reads.polled.isEmpty() || !reads.assumptions.isEmpty();
    return leaves && polls && (!plain || !doesWork || empty);
  }
}
