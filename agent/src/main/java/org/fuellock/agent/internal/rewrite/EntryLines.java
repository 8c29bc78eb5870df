package org.fuellock.agent.internal.rewrite;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Where a frame entered its monitors. The JVM tells only the line that the frame has got to since,
 * so for a report this reads the class file. It works where monitors have no hooks.
 */
public final class EntryLines {
  private EntryLines() {}

  /**
   * Returns the lines of the {@code synchronized} method and blocks around a frame, outermost
   * first; or none, unless the class is on the class or module path. Asking another class loader
   * would run the program's code, which may be part of the hang.
   */
  public static List<Integer> around(StackTraceElement frame) {
    ClassNode type = new ClassNode();
    try (InputStream in =
        ClassLoader.getSystemResourceAsStream(frame.getClassName().replace('.', '/') + ".class")) {
      if (in != null) {
        new ClassReader(in).accept(type, ClassReader.SKIP_FRAMES);
      }
    } catch (IOException | RuntimeException e) {
      return List.of();
    }
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode node : method.instructions) {
        if (method.name.equals(frame.getMethodName())
            && node instanceof LineNumberNode at
            && at.line == frame.getLineNumber()) {
          return around(method, frame.getLineNumber());
        }
      }
    }
    return List.of();
  }

  /** A block is known by the handler that exits its monitor, whose range starts at the entry. */
  private static List<Integer> around(MethodNode method, int line) {
    InsnList code = method.instructions;
    int[] lines = new int[code.size()];
    int first = 0;
    for (int i = 0; i < lines.length; i++) {
      lines[i] = code.get(i) instanceof LineNumberNode at ? at.line : i == 0 ? 0 : lines[i - 1];
      first = first == 0 ? lines[i] : first;
    }
    List<Integer> entries = new ArrayList<>();
    if ((method.access & Opcodes.ACC_SYNCHRONIZED) != 0) {
      entries.add(first);
    }
    for (int i = 0; i + 1 < lines.length; i++) {
      if (code.get(i).getOpcode() == Opcodes.MONITORENTER && encloses(method, i, lines, line)) {
        entries.add(lines[i]);
      }
    }
    return entries;
  }

  private static boolean encloses(MethodNode method, int entry, int[] lines, int line) {
    InsnList code = method.instructions;
    int end = entry;
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      if (block.type == null && code.indexOf(block.start) == entry + 1) {
        end = Math.max(end, code.indexOf(block.handler));
      }
    }
    for (int i = entry + 1; i < end; i++) {
      if (lines[i] == line && code.get(i).getOpcode() >= 0) {
        return true;
      }
    }
    return false;
  }
}
