package org.fuellock.agent.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;

import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * The hooks just inside each {@code synchronized} method and block. The monitor instructions and
 * the method's flags stay as they are, and a hook that throws leaves the monitor as any code would.
 */
final class MonitorHooks {
  private MonitorHooks() {}

  static void hook(Body body, Event entered) {
    for (AbstractInsnNode instruction : body.code.toArray()) {
      if (instruction.getOpcode() == MONITORENTER) {
        enter(body, instruction, entered);
      } else if (instruction.getOpcode() == MONITOREXIT) {
        exit(body, instruction);
      }
    }
    AbstractInsnNode monitor = body.monitor();
    if ((body.method.access & ACC_SYNCHRONIZED) != 0 && monitor != null) {
      for (AbstractInsnNode instruction : body.code.toArray()) {
        if (instruction.getOpcode() >= IRETURN && instruction.getOpcode() <= RETURN) {
          body.before(instruction, Body.hook(Event.EXITED));
        }
      }
      body.atEntry(Body.hook(entered, monitor, body.site(Body.real(body.code.getFirst()))));
      body.onException(body.code.getFirst(), Body.hook(Event.EXITED));
    }
  }

  /** The next instruction may be the head of a loop, so the block's handler is stretched back. */
  private static void enter(Body body, AbstractInsnNode entry, Event entered) {
    TryCatchBlockNode outermost = null;
    for (TryCatchBlockNode block : body.handlers) {
      if (block.type == null && follows(block.start, entry)) {
        outermost = block;
      }
    }
    InsnList hook = Body.hook(entered, body.site(entry));
    body.before(entry, single(DUP));
    if (outermost == null) {
      // No handler of the usual shape: a hook before the entry disturbs nothing.
      body.before(entry, hook);
    } else {
      outermost.start = new LabelNode();
      hook.insert(outermost.start);
      body.code.insert(entry, hook);
    }
  }

  /** A handler that exits the monitor covers itself, and C1 refuses a call inside such a one. */
  private static void exit(Body body, AbstractInsnNode exit) {
    int at = body.code.indexOf(exit);
    for (TryCatchBlockNode block : body.handlers) {
      int handler = body.code.indexOf(block.handler);
      if (body.code.indexOf(block.start) <= handler
          && handler < at
          && at < body.code.indexOf(block.end)) {
        if (isStraight(exit, Body.real(block.end))) {
          body.before(block.end, Body.hook(Event.EXITED));
        }
        return;
      }
    }
    body.before(exit, Body.hook(Event.EXITED));
  }

  private static boolean follows(LabelNode label, AbstractInsnNode instruction) {
    AbstractInsnNode at = label;
    while (at != null && at.getOpcode() <= NOP) {
      at = at.getPrevious();
    }
    return at == instruction;
  }

  private static boolean isStraight(AbstractInsnNode from, AbstractInsnNode to) {
    AbstractInsnNode at = from;
    while (at != to && !(at instanceof FrameNode) && !(at instanceof JumpInsnNode)) {
      at = at.getNext();
    }
    return at == to;
  }

  private static InsnList single(int opcode) {
    InsnList code = new InsnList();
    code.add(new InsnNode(opcode));
    return code;
  }
}
