package org.fuellock.simulator.rewrite;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;

/** Reads class files. The JDK's locks are renamed, since no loader may define {@code java.*}. */
final class ClassFiles {
  static final String JDK_COPIES = "modelled/";

  private static final Pattern JDK_LOCKS =
      Pattern.compile("java/util/concurrent/locks/(ReentrantLock|Abstract\\w+Synchronizer)\\b.*");

  private static final Remapper RENAMING =
      new Remapper(Opcodes.ASM9) {
        @Override
        public String map(String name) {
          return JDK_LOCKS.matcher(name).matches() ? JDK_COPIES + name : name;
        }
      };

  private ClassFiles() {}

  static ClassNode read(String name) {
    String file = name.replaceFirst("^" + JDK_COPIES, "") + ".class";
    try (InputStream in = ClassFiles.class.getClassLoader().getResourceAsStream(file)) {
      if (in == null) {
        throw new TypeNotPresentException(name, null);
      }
      ClassNode type = new ClassNode();
      new ClassReader(in).accept(new ClassRemapper(type, RENAMING), 0);
      return type;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns whether this is a lock's field that is not final. The JIT folds final statics. */
  static boolean isVariable(FieldInsnNode access) {
    return ModelLoader.rewrites(access.owner)
        && read(access.owner).fields.stream()
            .anyMatch(f -> f.name.equals(access.name) && (f.access & Opcodes.ACC_FINAL) == 0);
  }
}
