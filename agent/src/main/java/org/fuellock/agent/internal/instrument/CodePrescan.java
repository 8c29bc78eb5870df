package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.TABLESWITCH;

import java.util.BitSet;
import org.fuellock.agent.internal.loopanalysis.EffectAnalysis;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** Finds, in one pass over the raw bytecode of a method (JVMS 6.5), which hooks it may need. */
final class CodePrescan {
  private static final int WIDE = 196;
  private static final int GOTO_W = 200;

  /** How far each end of a loop is searched for work, in bytes. */
  private static final int MAX_SEARCHED = 128;

  /** The length of each instruction, by opcode, sixteen to a row. It varies where this says 0. */
  private static final String LENGTHS =
      "1111111111111111" // nop
          + "2323322222111111" // bipush
          + "1111111111111111" // lload_2
          + "1111112222211111" // faload
          + "1111111111111111" // lstore_1
          + "1111111111111111" // lastore
          + "1111111111111111" // iadd
          + "1111111111111111" // irem
          + "1111311111111111" // ior
          + "1111111113333333" // d2f
          + "3333333332001111" // if_icmpne
          + "1133333335532311" // areturn
          + "3311043355"; // checkcast

  // What the last scan found.
  boolean hasHookedCall;
  boolean entersMonitor;
  boolean mayBusyWait;
  boolean usesResource;

  private final ClassReader reader;
  private final char[] buffer;

  /** Null unless the class is the user's. */
  private final @Nullable ResourceInstrumenter resources;

  /** The targets of the forward jumps so far, as offsets from {@link #start}. */
  private final BitSet targets = new BitSet();

  private int start;

  CodePrescan(ClassReader reader, char[] buffer, @Nullable ResourceInstrumenter resources) {
    this.resources = resources;
    this.reader = reader;
    this.buffer = buffer;
  }

  /** Takes the offset of a {@code Code} attribute (JVMS 4.7.3). */
  void scan(int attribute) {
    hasHookedCall = false;
    entersMonitor = false;
    mayBusyWait = false;
    usesResource = false;
    targets.clear();
    start = attribute + 14;
    int end = start + reader.readInt(attribute + 10);
    int block = start; // Control that falls or jumps forward to here has run all from there on.
    for (int at = start, next; at < end; at = next) {
      int opcode = reader.readByte(at);
      next = at + length(at, opcode);
      block = targets.get(at - start) ? at : block;
      if (isCall(opcode)) {
        hasHookedCall = hasHookedCall || isHooked(at);
        usesResource =
            usesResource || (resources != null && resources.concerns(callAt(at), castAt(next)));
      } else if (opcode == MONITORENTER) {
        entersMonitor = true;
      } else if (isBranch(opcode)) {
        branch(block, at, opcode, next);
        block = isConditional(opcode) ? block : next;
      }
    }
  }

  /**
   * A loop is no busy-wait if it plainly works just after its head, or just before it jumps back.
   */
  private void branch(int block, int at, int opcode, int next) {
    if (opcode == TABLESWITCH || opcode == LOOKUPSWITCH) {
      int table = tableOf(at);
      noteTarget(at, reader.readInt(table));
      for (int entry = table + 12; entry < next; entry += opcode == TABLESWITCH ? 4 : 8) {
        noteTarget(at, reader.readInt(entry));
      }
    } else if (isConditional(opcode) || opcode == GOTO || opcode == GOTO_W) {
      int offset = opcode == GOTO_W ? reader.readInt(at + 1) : reader.readShort(at + 1);
      noteTarget(at, offset);
      if (offset <= 0 && !mayBusyWait) {
        mayBusyWait =
            !works(Math.max(block, at + offset), at, /* pastBranches= */ true)
                && !works(at + offset, at, /* pastBranches= */ false);
      }
    }
  }

  private void noteTarget(int at, int offset) {
    if (offset > 0) {
      targets.set(at + offset - start);
    }
  }

  /** A store to an array does not count, since JaCoCo's probes are such. */
  private boolean works(int from, int to, boolean pastBranches) {
    for (int at = from; at < Math.min(to, from + MAX_SEARCHED); ) {
      int opcode = reader.readByte(at);
      MethodInsnNode call = isCall(opcode) ? callAt(at) : null;
      if (opcode == IINC
          || opcode == PUTFIELD
          || opcode == PUTSTATIC
          || opcode == NEW
          || opcode == INVOKEDYNAMIC
          || (call != null && EffectAnalysis.alwaysActs(call))) {
        return true;
      } else if (!pastBranches
          && (isBranch(opcode) || (call != null && EffectAnalysis.mayTimeOut(call)))) {
        return false;
      }
      at += length(at, opcode);
    }
    return false;
  }

  /** Looks at the name first, so that few owners and descriptors are decoded. */
  private boolean isHooked(int call) {
    return CallSiteInstrumenter.mayConcern(reader.readUTF8(nameAndTypeOf(call), buffer))
        && CallSiteInstrumenter.concerns(callAt(call));
  }

  private MethodInsnNode callAt(int at) {
    return new MethodInsnNode(
        reader.readByte(at),
        reader.readClass(itemAt(at + 1), buffer),
        reader.readUTF8(nameAndTypeOf(at), buffer),
        reader.readUTF8(nameAndTypeOf(at) + 2, buffer));
  }

  private @Nullable String castAt(int at) {
    return reader.readByte(at) == Opcodes.CHECKCAST ? reader.readClass(at + 1, buffer) : null;
  }

  private int nameAndTypeOf(int call) {
    return itemAt(itemAt(call + 1) + 2);
  }

  /** Returns the offset of the constant whose index is stored here. */
  private int itemAt(int index) {
    return reader.getItem(reader.readUnsignedShort(index));
  }

  private int length(int at, int opcode) {
    int fixed = LENGTHS.charAt(opcode) - '0';
    return fixed > 0 ? fixed : varyingLength(at, opcode);
  }

  private int varyingLength(int at, int opcode) {
    if (opcode == WIDE) {
      return reader.readByte(at + 1) == IINC ? 6 : 4;
    }
    int table = tableOf(at);
    int size =
        opcode == TABLESWITCH
            ? 12 + 4 * (reader.readInt(table + 8) - reader.readInt(table + 4) + 1)
            : 8 + 8 * reader.readInt(table + 4);
    if (size < 8) {
      throw new IllegalArgumentException("a switch has a table of negative size");
    }
    return table + size - at;
  }

  /** The operands of a switch are aligned to four bytes from the start of the code. */
  private int tableOf(int at) {
    return at + 4 - ((at - start) & 3);
  }

  private static boolean isCall(int opcode) {
    return opcode >= INVOKEVIRTUAL && opcode <= INVOKEINTERFACE;
  }

  private static boolean isConditional(int opcode) {
    return (opcode >= IFEQ && opcode < GOTO) || opcode == IFNULL || opcode == IFNONNULL;
  }

  /** Whether it jumps, switches, returns or throws. */
  private static boolean isBranch(int opcode) {
    return (opcode >= IFEQ && opcode <= RETURN) || opcode == ATHROW || opcode >= IFNULL;
  }
}
