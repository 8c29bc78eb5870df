package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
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
    Map<AbstractInsnNode, TryCatchBlockNode> blocks = handlersOfMonitors(editor);
    for (AbstractInsnNode instruction : editor.code.toArray()) {
      if (instruction.getOpcode() == MONITORENTER) {
        enter(editor, instruction, blocks.get(instruction), entered);
      } else if (instruction.getOpcode() == MONITOREXIT) {
        exit(editor, instruction, blocks.get(instruction));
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

  /**
   * Maps each {@code monitorenter} to the outermost catch-all range that starts just after it, and
   * each {@code monitorexit} inside a handler that covers itself to that handler's range.
   */
  private static Map<AbstractInsnNode, TryCatchBlockNode> handlersOfMonitors(MethodEditor editor) {
    Map<AbstractInsnNode, TryCatchBlockNode> blocks = new HashMap<>();
    InsnList code = editor.code;
    for (TryCatchBlockNode block : editor.handlers) {
      AbstractInsnNode before = block.start;
      while (before != null && before.getOpcode() <= NOP) {
        before = before.getPrevious();
      }
      if (block.type == null && before != null && before.getOpcode() == MONITORENTER) {
        blocks.put(before, block);
      }
      int handler = code.indexOf(block.handler);
      int end = code.indexOf(block.start) <= handler ? code.indexOf(block.end) : handler;
      for (int at = handler; at < end; at++) {
        if (code.get(at).getOpcode() == MONITOREXIT) {
          blocks.putIfAbsent(code.get(at), block);
        }
      }
    }
    return blocks;
  }

  /** The next instruction may be the head of a loop, so the block's handler is stretched back. */
  private static void enter(
      MethodEditor editor,
      AbstractInsnNode entry,
      @Nullable TryCatchBlockNode outermost,
      HookEvent entered) {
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
  private static void exit(
      MethodEditor editor, AbstractInsnNode exit, @Nullable TryCatchBlockNode selfCovering) {
    if (selfCovering == null) {
      editor.before(exit, MethodEditor.hook(HookEvent.EXITED));
    } else if (isStraight(exit, selfCovering.end)) {
      editor.before(selfCovering.end, MethodEditor.hook(HookEvent.EXITED));
    }
  }

  /** Whether there is an instruction after the label, and only this one leads to it. */
  private static boolean isStraight(AbstractInsnNode from, LabelNode to) {
    boolean passed = false;
    for (AbstractInsnNode at = from; at != null; at = at.getNext()) {
      if (passed && at.getOpcode() >= 0) {
        return true;
      } else if (at instanceof FrameNode || at instanceof JumpInsnNode) {
        return false;
      }
      passed |= at == to;
    }
    return false;
  }
}
