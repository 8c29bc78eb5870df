package org.fuellock.agent.internal.instrument;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodNode;

/**
 * Rewrites some methods of one class, and copies the rest unparsed. It keeps the class's stack map
 * frames (JVMS 4.7.4), since computing new ones would load classes.
 */
abstract class ClassInstrumenter extends ClassVisitor {
  private static final int MAJOR_VERSION = 6;

  private final ClassReader reader;
  private @Nullable String file;

  ClassInstrumenter(ClassReader reader) {
    super(Opcodes.ASM9);
    this.reader = reader;
  }

  /** The other methods are copied unparsed. */
  boolean concerns(String name, String descriptor) {
    return true;
  }

  abstract void edit(MethodEditor editor);

  final byte[] result() {
    ClassWriter writer = new ClassWriter(reader, 0); // It hashes the whole constant pool.
    cv = writer;
    reader.accept(this, 0);
    return writer.toByteArray();
  }

  @Override
  public final void visitSource(@Nullable String source, @Nullable String debug) {
    file = source;
    super.visitSource(source, debug);
  }

  @Override
  public final MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] thrown) {
    MethodVisitor writer = super.visitMethod(access, name, descriptor, signature, thrown);
    if ((access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) != 0
        || !concerns(name, descriptor)) {
      return writer;
    }
    return new MethodNode(Opcodes.ASM9, access, name, descriptor, signature, thrown) {
      @Override
      public void visitEnd() {
        edit(
            new MethodEditor(
                reader.getClassName(), file, reader.readUnsignedShort(MAJOR_VERSION), this));
        accept(writer);
      }
    };
  }
}
