package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ASM9;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Resolves methods and fields (after JVMS 5.4.3) from the class files that one loader offers,
 * without loading a class. Not thread-safe.
 */
final class ClassFiles {
  /** A method, and the class that has it. The code is null in a class of {@link KnownCalls}. */
  record ResolvedMethod(String owner, @Nullable MethodNode code) {}

  private static final int MAX_DEPTH = 32;

  final ClassLoader loader;
  private final @Nullable ClassReader own;
  private final Map<String, Optional<ClassReader>> readers = new HashMap<>();
  private final Map<String, @Nullable ClassNode> fields = new HashMap<>();

  /** The class that is being loaded is read as it is given, since it may have no file. */
  ClassFiles(ClassLoader loader, @Nullable ClassReader own) {
    this.loader = loader;
    this.own = own;
  }

  /** Looks in the class, in those above it, and then in their interfaces. Null if in doubt. */
  @Nullable ResolvedMethod method(MethodCall call) {
    String type = call.owner();
    Deque<String> interfaces = new ArrayDeque<>();
    for (int depth = 0; depth < MAX_DEPTH && !KnownCalls.cover(type); depth++) {
      ClassNode parsed = parse(type, call.name(), call.descriptor());
      if (parsed == null) {
        return null;
      } else if (!parsed.methods.isEmpty()) {
        return new ResolvedMethod(type, parsed.methods.get(0));
      }
      interfaces.addAll(parsed.interfaces);
      type = parsed.superName;
    }
    return type.equals("java/lang/Object") && !interfaces.isEmpty()
        ? inherited(call, interfaces)
        : new ResolvedMethod(type, null);
  }

  /** Gives up on a method that several interfaces have. */
  private @Nullable ResolvedMethod inherited(MethodCall call, Deque<String> interfaces) {
    List<ResolvedMethod> found = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (String type = interfaces.poll(); type != null; type = interfaces.poll()) {
      ClassNode parsed = seen.add(type) ? parse(type, call.name(), call.descriptor()) : null;
      if (parsed != null && parsed.methods.isEmpty()) {
        interfaces.addAll(parsed.interfaces);
      } else if (parsed != null) {
        found.add(new ResolvedMethod(type, parsed.methods.get(0)));
      }
    }
    return found.size() == 1 ? found.get(0) : null;
  }

  /** Returns the flags of a field, or else those of a volatile one, which promises the least. */
  int accessOf(FieldInsnNode field) {
    ClassNode parsed = fieldsOf(field.owner);
    for (int depth = 0; depth < MAX_DEPTH && parsed != null; depth++) {
      for (FieldNode declared : parsed.fields) {
        if (declared.name.equals(field.name)) {
          return declared.access;
        }
      }
      parsed = parsed.superName == null ? null : fieldsOf(parsed.superName);
    }
    return field.owner.startsWith("java/") ? ACC_FINAL : ACC_VOLATILE;
  }

  private @Nullable ClassNode fieldsOf(String type) {
    if (!fields.containsKey(type)) {
      fields.put(type, parse(type, "", ""));
    }
    return fields.get(type);
  }

  /** Returns the class with only the method of that name and descriptor. */
  private @Nullable ClassNode parse(String type, String method, String descriptor) {
    ClassReader reader = type.startsWith("java/") ? null : reader(type);
    if (reader == null) {
      return null;
    }
    ClassNode parsed =
        new ClassNode(ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access,
              String its,
              String desc,
              @Nullable String signature,
              String @Nullable [] thrown) {
            return its.equals(method) && desc.equals(descriptor)
                ? super.visitMethod(access, its, desc, signature, thrown)
                : null;
          }
        };
    reader.accept(parsed, ClassReader.SKIP_DEBUG);
    return parsed;
  }

  private @Nullable ClassReader reader(String type) {
    if (own != null && own.getClassName().equals(type)) {
      return own;
    }
    Optional<ClassReader> reader = readers.get(type);
    if (reader == null) {
      try (InputStream in = loader.getResourceAsStream(type + ".class")) {
        reader = in == null ? Optional.empty() : Optional.of(new ClassReader(in));
      } catch (IOException | RuntimeException e) {
        reader = Optional.empty();
      }
      readers.put(type, reader);
    }
    return reader.orElse(null);
  }
}
