package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IINC;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Finds the cycles of a method's control flow on which nothing changes: no instruction {@linkplain
 * EffectAnalysis has an effect}, and no local counts. A thread that has been round one will go
 * round again, until another thread writes what it reads.
 *
 * <p>It takes instructions that act out of each cycle, and looks again at the cycles that remain. A
 * round takes linear time, and the number of rounds is bounded.
 */
final class BusyWaitFinder {
  /**
   * Cycles that hang together.
   *
   * @param states how many sets of values its locals can go through while nothing else changes
   */
  record IdleCycle(BitSet body, ReadSet reads, int states) {}

  private static final int MAX_STATES = 16;

  /** In a cycle that stores to more locals than this, the stores to the rest are taken to count. */
  private static final int MAX_LOCALS = 64;

  /**
   * So many rounds take out one instruction each. That most often breaks the cycle, and spares
   * reading the class files of its other calls. Later rounds take out all that they find.
   */
  private static final int SINGLE_ROUNDS = 8;

  private static final int MAX_ROUNDS = 24;

  private final ControlFlowGraph flow;
  private final EffectAnalysis effects;
  private final CycleFinder cycles;

  /** By first instruction. */
  private final NavigableMap<Integer, IdleCycle> found = new TreeMap<>();

  BusyWaitFinder(ControlFlowGraph flow, EffectAnalysis effects) {
    this.flow = flow;
    this.effects = effects;
    this.cycles = new CycleFinder(flow);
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

  /** Returns those that wait for something and begin at or after this index, in order. */
  List<IdleCycle> from(int first) {
    BitSet quiet = new BitSet();
    for (int at = 0; at < flow.code.length; at++) {
      quiet.set(at, flow.opcode(at) != IINC && !EffectAnalysis.plainlyActs(flow, at));
    }
    search(quiet, 0);
    return new ArrayList<>(found.tailMap(first, /* inclusive= */ true).values());
  }

  private void search(BitSet quiet, int round) {
    int wanted = round < SINGLE_ROUNDS ? 1 : Integer.MAX_VALUE;
    for (BitSet body : cycles.among(quiet)) {
      BitSet acting = new BitSet();
      int states = findCounting(body, wanted, acting);
      ReadSet reads = new ReadSet();
      if (acting.isEmpty()) {
        findEffects(body, wanted, acting, reads);
      }
      if (acting.isEmpty()) {
        IdleCycle idle = new IdleCycle(body, reads, states);
        if (waits(idle)) {
          found.put(body.nextSetBit(0), idle);
        }
      } else if (round < MAX_ROUNDS) {
        body.andNot(acting);
        search(body, round + 1);
      }
    }
  }

  /** Adds the stores that may count turns. Returns how many states the other stores allow. */
  private int findCounting(BitSet body, int wanted, BitSet acting) {
    BitSet stored = flow.stored(body);
    BitSet carried = carried(body, stored);
    int states = 1;
    for (int at = body.nextSetBit(0), left = wanted;
        at >= 0 && left > 0;
        at = body.nextSetBit(at + 1)) {
      if (flow.stored(at) >= 0 && carried.get(flow.stored(at))) {
        // How many values it can add to those of its local while nothing else changes; 0 for any.
        int values =
            OperandTracer.isFreshRead(flow, at, stored) ? 1 : OperandTracer.constants(flow, at);
        if (values == 0 || states * (1 + values) > MAX_STATES) {
          acting.set(at);
          left--;
        } else {
          states *= 1 + values;
        }
      }
    }
    return states;
  }

  private void findEffects(BitSet body, int wanted, BitSet acting, ReadSet reads) {
    for (int at = body.nextSetBit(0), left = wanted;
        at >= 0 && left > 0;
        at = body.nextSetBit(at + 1)) {
      int acts = effects.actsAt(flow, at, left == wanted ? reads : new ReadSet());
      if (acts >= 0 && body.get(acts)) {
        acting.set(acts);
        left--;
      }
    }
  }

  /** Returns those of the locals whose value a later turn can load. */
  private BitSet carried(BitSet body, BitSet locals) {
    BitSet carried = (BitSet) locals.clone();
    int[] heads = heads(flow, body).stream().toArray();
    for (int local : locals.stream().limit(MAX_LOCALS).toArray()) {
      BitSet before = flow.reach(heads, body, at -> flow.stored(at) != local);
      boolean loads = false;
      for (int at = before.nextSetBit(0); at >= 0; at = before.nextSetBit(at + 1)) {
        loads |=
            flow.stored(at) < 0 && flow.code[at] instanceof VarInsnNode load && load.var == local;
      }
      carried.set(local, loads);
    }
    return carried;
  }

  /**
   * A wait polls something and has a way out. An ordinary loop may have a path on which it happens
   * to do nothing, as after the last {@code else if}. So one that neither synchronizes nor pauses
   * is a wait only if its body is empty, or none of its turns does any work.
   */
  private boolean waits(IdleCycle cycle) {
    BitSet body = cycle.body();
    ReadSet reads = cycle.reads();
    boolean leaves = false;
    boolean doesWork = false;
    for (int at = body.nextSetBit(0); at >= 0; at = body.nextSetBit(at + 1)) {
      for (int next : flow.successors(at)) {
        leaves |= !body.get(next);
      }
    }
    for (int head : heads(flow, body).stream().toArray()) {
      for (int jump : flow.predecessors(head)) {
        doesWork |= jump > head && !body.get(jump);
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
