package org.fuellock.agent.internal.instrument;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Inserts the hooks that count open resources. The user's code gets one after each call that
 * returns an {@link AutoCloseable}. Every {@code close()} of the program's gets one at its entry,
 * and so do the user's calls of it, since a proxy's method has no code to rewrite.
 */
final class ResourceInstrumenter {
  static final String CLOSE = "close()V";

  private final ClassLoader loader;

  /** For the user's classes in this loader. */
  ResourceInstrumenter(ClassLoader loader) {
    this.loader = loader;
  }

  static void hookClose(MethodEditor editor) {
    editor.atEntry(
        MethodEditor.hook(
            HookEvent.RESOURCE_CLOSED,
            new VarInsnNode(Opcodes.ALOAD, 0),
            new InsnNode(Opcodes.ACONST_NULL)));
  }

  /** Takes a call, and the type to which its result is at once cast, if it is. */
  boolean concerns(MethodInsnNode call, @Nullable String cast) {
    return closes(call) || resourceOf(call, cast) != null;
  }

  void hookCalls(MethodEditor editor) {
    for (AbstractInsnNode instruction : editor.code.toArray()) {
      if (instruction instanceof MethodInsnNode call) {
        String cast =
            call.getNext() instanceof TypeInsnNode next && next.getOpcode() == Opcodes.CHECKCAST
                ? next.desc
                : null;
        String type = resourceOf(call, cast);
        if (type != null) {
          String key =
              ResourceSite.register(
                  (String) editor.site(call).cst, call.name, type.replace('/', '.'));
          editor.code.insert(call, passTop(HookEvent.RESOURCE_RETURNED, new LdcInsnNode(key)));
        } else if (closes(call)) {
          editor.before(
              call, passTop(HookEvent.RESOURCE_CLOSED, new InsnNode(Opcodes.ACONST_NULL)));
        }
      }
    }
  }

  private static InsnList passTop(HookEvent event, AbstractInsnNode second) {
    return MethodEditor.hook(event, new InsnNode(Opcodes.DUP), second);
  }

  private static boolean closes(MethodInsnNode call) {
    return call.getOpcode() == Opcodes.INVOKEINTERFACE
        && call.name.equals("close")
        && call.desc.equals("()V");
  }

  /** A generic pool returns {@code Object}. So does a collection, which opens nothing. */
  private @Nullable String resourceOf(MethodInsnNode call, @Nullable String cast) {
    int result = call.desc.lastIndexOf(')') + 1;
    if (call.desc.charAt(result) != 'L' || call.owner.startsWith("java/util/")) {
      return null;
    }
    String type = cast != null ? cast : call.desc.substring(result + 1, call.desc.length() - 1);
    return type.charAt(0) != '[' && CloseableTypes.isResource(type, loader) ? type : null;
  }
}
