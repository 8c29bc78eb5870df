package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;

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
import org.objectweb.asm.tree.FieldInsnNode;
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
  private final Map<String, Optional<ClassMembers>> classes = new HashMap<>();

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
      ClassMembers members = membersOf(type);
      if (members == null) {
        return null;
      }
      MethodNode method = members.method(call.name(), call.descriptor());
      if (method != null) {
        return new ResolvedMethod(type, method);
      }
      interfaces.addAll(members.interfaces());
      type = members.superName();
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
      ClassMembers members = seen.add(type) ? membersOf(type) : null;
      MethodNode method = members == null ? null : members.method(call.name(), call.descriptor());
      if (method != null) {
        found.add(new ResolvedMethod(type, method));
      } else if (members != null) {
        interfaces.addAll(members.interfaces());
      }
    }
    return found.size() == 1 ? found.get(0) : null;
  }

  /** Returns the flags of a field, or else those of a volatile one, which promises the least. */
  int accessOf(FieldInsnNode field) {
    ClassMembers members = membersOf(field.owner);
    for (int depth = 0; depth < MAX_DEPTH && members != null; depth++) {
      Integer access = members.accessOf(field.name);
      if (access != null) {
        return access;
      }
      members = membersOf(members.superName());
    }
    return field.owner.startsWith("java/") ? ACC_FINAL : ACC_VOLATILE;
  }

  private @Nullable ClassMembers membersOf(String type) {
    Optional<ClassMembers> members = classes.get(type);
    if (members == null) {
      ClassReader reader = type.startsWith("java/") ? null : read(type);
      members = reader == null ? Optional.empty() : Optional.of(new ClassMembers(reader));
      classes.put(type, members);
    }
    return members.orElse(null);
  }

  private @Nullable ClassReader read(String type) {
    if (own != null && own.getClassName().equals(type)) {
      return own;
    }
    try (InputStream in = loader.getResourceAsStream(type + ".class")) {
      return in == null ? null : new ClassReader(in);
    } catch (IOException | RuntimeException e) {
      return null;
    }
  }
}
