package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.ASM9;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.MethodNode;

/**
 * The fields and methods of one class file. Most often few methods are wanted, so each is parsed by
 * itself. Each such pass steps over all the others, so after a few the rest are parsed at once.
 */
final class ClassMembers {
  private static final int SINGLE_PASSES = 16;

  private final ClassReader reader;

  /** The flags of each field, by name. */
  private final Map<String, Integer> fields = new HashMap<>();

  /** Those that have been parsed, by name and descriptor. */
  private final Map<String, MethodNode> methods = new HashMap<>();

  private int passes;

  ClassMembers(ClassReader reader) {
    this.reader = reader;
  }

  String superName() {
    return reader.getSuperName();
  }

  List<String> interfaces() {
    return List.of(reader.getInterfaces());
  }

  @Nullable Integer accessOf(String field) {
    if (passes == 0) {
      parse("");
    }
    return fields.get(field);
  }

  @Nullable MethodNode method(String name, String descriptor) {
    if (passes <= SINGLE_PASSES && !methods.containsKey(name + descriptor)) {
      parse(passes < SINGLE_PASSES ? name : null);
    }
    return methods.get(name + descriptor);
  }

  /** Parses the fields, and the methods of this name; all of them if it is null. */
  private void parse(@Nullable String wanted) {
    passes++;
    reader.accept(
        new ClassVisitor(ASM9) {
          @Override
          public @Nullable FieldVisitor visitField(
              int access,
              String name,
              String type,
              @Nullable String generic,
              @Nullable Object value) {
            fields.putIfAbsent(name, access);
            return null;
          }

          @Override
          public @Nullable MethodVisitor visitMethod(
              int access,
              String name,
              String type,
              @Nullable String generic,
              String @Nullable [] thrown) {
            if (wanted != null && !wanted.equals(name)) {
              return null;
            }
            MethodNode method = new MethodNode(ASM9, access, name, type, generic, thrown);
            methods.put(name + type, method);
            return method;
          }
        },
        ClassReader.SKIP_DEBUG);
  }
}
