package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/**
 * A quick pass over a class that finds the methods which may need a hook, so that few are parsed.
 */
final class ClassPrescan extends ClassVisitor {
  // By name and descriptor.
  final Set<String> calling = new HashSet<>();
  final Set<String> synchronizing = new HashSet<>();
  final Set<String> waiting = new HashSet<>();

  /** Whether it extends {@code Thread}, and so sleeps without naming that class. */
  boolean inheritsSleep;

  ClassPrescan(ClassReader reader) {
    super(ASM9);
    inheritsSleep = "java/lang/Thread".equals(reader.getSuperName());
    reader.accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] thrown) {
    String method = name + descriptor;
    inheritsSleep &= !name.equals("sleep");
    if ((access & ACC_SYNCHRONIZED) != 0) {
      synchronizing.add(method);
    }
    return new MethodScan(method);
  }

  /**
   * Passes over the loops that plainly work on each turn: those that count or write just before
   * they jump back, and those that begin by asking an iterator.
   */
  private final class MethodScan extends MethodVisitor {
    private final String method;

    /** The last label, until a branch follows it. */
    private @Nullable Label start;

    private boolean hasWorked;

    MethodScan(String method) {
      super(ASM9);
      this.method = method;
    }

    @Override
    public void visitLabel(Label label) {
      label.info = this;
      start = label;
      hasWorked = false;
    }

    @Override
    public void visitInsn(int opcode) {
      if (opcode == MONITORENTER) {
        synchronizing.add(method);
      }
    }

    @Override
    public void visitIincInsn(int local, int increment) {
      hasWorked = true;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      hasWorked |= opcode == PUTFIELD || opcode == PUTSTATIC;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean onInterface) {
      if (CallSiteInstrumenter.concerns(owner, name, descriptor)) {
        calling.add(method);
      }
      if (start != null && owner.equals("java/util/Iterator")) {
        start.info = null;
      }
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
      if (target.info != null && !hasWorked) {
        waiting.add(method);
      }
      start = null;
    }
  }
}
