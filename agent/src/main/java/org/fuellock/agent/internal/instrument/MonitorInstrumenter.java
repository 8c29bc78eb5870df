package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;

import org.fuellock.agent.internal.loopanalysis.Instructions;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Inserts hooks just inside each {@code synchronized} method and block, whose usual shape is in
 * JVMS 3.14. The monitor instructions and the method's flags stay as they are, and a hook that
 * throws exits the monitor as any code would.
 */
final class MonitorInstrumenter {
  private MonitorInstrumenter() {}

  static void hook(MethodEditor editor, HookEvent entered) {
    for (AbstractInsnNode instruction : editor.code.toArray()) {
      if (instruction.getOpcode() == MONITORENTER) {
        enter(editor, instruction, entered);
      } else if (instruction.getOpcode() == MONITOREXIT) {
        exit(editor, instruction);
      }
    }
    AbstractInsnNode monitor = editor.monitor();
    if ((editor.method.access & ACC_SYNCHRONIZED) != 0 && monitor != null) {
      for (AbstractInsnNode instruction : editor.code.toArray()) {
        if (instruction.getOpcode() >= IRETURN && instruction.getOpcode() <= RETURN) {
          editor.before(instruction, MethodEditor.hook(HookEvent.EXITED));
        }
      }
      editor.atEntry(MethodEditor.hook(entered, monitor, editor.site(editor.code.getFirst())));
      editor.onException(editor.code.getFirst(), MethodEditor.hook(HookEvent.EXITED));
    }
  }

  /** The next instruction may be the head of a loop, so the block's handler is stretched back. */
  private static void enter(MethodEditor editor, AbstractInsnNode entry, HookEvent entered) {
    TryCatchBlockNode outermost = null;
    for (TryCatchBlockNode block : editor.handlers) {
      if (block.type == null && follows(block.start, entry)) {
        outermost = block;
      }
    }
    InsnList hook = MethodEditor.hook(entered, editor.site(entry));
    editor.code.insertBefore(entry, new InsnNode(DUP));
    if (outermost == null) {
      // No handler of the usual shape: a hook before the entry disturbs nothing.
      editor.before(entry, hook);
    } else {
      outermost.start = new LabelNode();
      hook.insert(outermost.start);
      editor.code.insert(entry, hook);
    }
  }

  /** A handler that exits the monitor covers itself, and C1 refuses a call inside such a one. */
  private static void exit(MethodEditor editor, AbstractInsnNode exit) {
    int at = editor.code.indexOf(exit);
    for (TryCatchBlockNode block : editor.handlers) {
      int handler = editor.code.indexOf(block.handler);
      if (editor.code.indexOf(block.start) <= handler
          && handler < at
          && at < editor.code.indexOf(block.end)) {
        if (isStraight(exit, Instructions.real(block.end))) {
          editor.before(block.end, MethodEditor.hook(HookEvent.EXITED));
        }
        return;
      }
    }
    editor.before(exit, MethodEditor.hook(HookEvent.EXITED));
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
}
