package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Has {@code ThreadInfo} read a thread's id from its field, as it does from JDK 19 on. Before that
 * it calls {@code getId}, which a subclass can override, and so the watchdog would run the
 * program's code and be told a wrong owner for a monitor.
 */
final class ThreadInfoInstrumenter extends ClassInstrumenter {
  private static final String UNSAFE = "jdk/internal/misc/Unsafe";

  ThreadInfoInstrumenter(ClassReader reader) {
    super(reader);
  }

  static boolean isFor(String type) {
    return type.equals("java/lang/management/ThreadInfo")
        && Runtime.version().feature() < 19
        && Object.class
            .getModule()
            .isExported(
                "jdk.internal.misc",
                ModuleLayer.boot().findModule("java.management").orElseThrow());
  }

  @Override
  boolean concerns(String name, String descriptor) {
    return name.equals("initialize");
  }

  @Override
  void edit(MethodEditor editor) {
    for (AbstractInsnNode instruction : editor.code.toArray()) {
      if (instruction instanceof MethodInsnNode call && call.name.equals("getId")) {
        InsnList read = new InsnList();
        read.add(new MethodInsnNode(INVOKESTATIC, UNSAFE, "getUnsafe", "()L" + UNSAFE + ";"));
        read.add(new InsnNode(DUP_X1));
        read.add(new LdcInsnNode(Type.getType(Thread.class)));
        read.add(new LdcInsnNode("tid"));
        read.add(unsafe("objectFieldOffset", "(Ljava/lang/Class;Ljava/lang/String;)J"));
        read.add(unsafe("getLong", "(Ljava/lang/Object;J)J"));
        editor.code.insert(call, read);
        editor.code.remove(call);
      }
    }
  }

  private static MethodInsnNode unsafe(String method, String descriptor) {
    return new MethodInsnNode(INVOKEVIRTUAL, UNSAFE, method, descriptor);
  }
}
