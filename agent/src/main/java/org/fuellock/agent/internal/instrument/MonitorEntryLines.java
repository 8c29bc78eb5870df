package org.fuellock.agent.internal.instrument;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.loopanalysis.SourceLines;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Finds the source lines at which a stack frame entered its monitors. The JVM tells only the line
 * that the frame has reached since, so this reads the class file. It needs no hook.
 */
public final class MonitorEntryLines {
  private MonitorEntryLines() {}

  /**
   * Returns the lines of the {@code synchronized} method and blocks around a frame, outermost
   * first; or none, unless the class is on the class or module path. Asking another class loader
   * would run the program's code, which may be part of the hang.
   */
  public static List<Integer> around(StackTraceElement frame) {
    if (!CodeOwner.isJdkLoader(ClassLoader.getSystemClassLoader())) {
      return List.of();
    }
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
    List<Integer> entries = new ArrayList<>();
    if ((method.access & Opcodes.ACC_SYNCHRONIZED) != 0) {
      entries.add(new SourceLines().of(code.getFirst()));
    }
    for (int i = 0; i + 1 < code.size(); i++) {
      if (code.get(i).getOpcode() == Opcodes.MONITORENTER && encloses(method, i, line)) {
        entries.add(new SourceLines().of(code.get(i)));
      }
    }
    return entries;
  }

  private static boolean encloses(MethodNode method, int entry, int line) {
    InsnList code = method.instructions;
    int end = entry;
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      if (block.type == null && code.indexOf(block.start) == entry + 1) {
        end = Math.max(end, code.indexOf(block.handler));
      }
    }
    SourceLines lines = new SourceLines();
    for (int i = entry + 1; i < end; i++) {
      if (code.get(i).getOpcode() >= 0 && lines.of(code.get(i)) == line) {
        return true;
      }
    }
    return false;
  }
}
