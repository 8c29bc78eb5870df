package org.fuellock.simulator.rewrite;

import static java.util.stream.Collectors.toUnmodifiableSet;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import java.util.Arrays;
import java.util.Set;
import org.fuellock.simulator.engine.JdkCalls;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Sends calls of the JDK's methods, and references to them, to {@link JdkCalls}. */
final class StandIns {
  private static final String TARGET = Type.getInternalName(JdkCalls.class);
  private static final String LOCK_SUPPORT = "java/util/concurrent/locks/LockSupport";
  private static final String RANDOM = "java/util/concurrent/ThreadLocalRandom";

  private static final Set<String> OWNERS =
      Set.of("java/lang/System", "java/lang/Runtime", "java/lang/Thread", "java/lang/ThreadLocal");

  private static final Set<String> SIGNATURES =
      Arrays.stream(JdkCalls.class.getMethods())
          .map(method -> method.getName() + Type.getMethodDescriptor(method))
          .collect(toUnmodifiableSet());

  private StandIns() {}

  static void redirect(MethodInsnNode call) {
    boolean isStatic = call.getOpcode() == INVOKESTATIC;
    String descriptor = isStatic ? call.desc : withReceiver(call.owner, call.desc);
    if ((isStatic || call.getOpcode() == INVOKEVIRTUAL)
        && replaces(call.owner, call.name, descriptor)) {
      call.setOpcode(INVOKESTATIC);
      call.owner = TARGET;
      call.desc = descriptor;
    }
  }

  static void redirect(InvokeDynamicInsnNode site) {
    for (int i = 0; i < site.bsmArgs.length; i++) {
      if (site.bsmArgs[i] instanceof Handle h
          && (h.getTag() == H_INVOKESTATIC || h.getTag() == H_INVOKEVIRTUAL)) {
        String descriptor =
            h.getTag() == H_INVOKESTATIC ? h.getDesc() : withReceiver(h.getOwner(), h.getDesc());
        if (replaces(h.getOwner(), h.getName(), descriptor)) {
          site.bsmArgs[i] = new Handle(H_INVOKESTATIC, TARGET, h.getName(), descriptor, false);
        }
      }
    }
  }

  /**
   * A call that would really block or draw a random number is redirected even if it has no
   * stand-in. It then throws a {@link NoSuchMethodError} that names what the model lacks.
   */
  private static boolean replaces(String owner, String name, String descriptor) {
    return owner.equals(LOCK_SUPPORT)
        || (owner.equals(RANDOM) && name.startsWith("next"))
        || (owner.startsWith("java/") && name.matches("sleep|wait|notify|notifyAll"))
        || (OWNERS.contains(owner) && SIGNATURES.contains(name + descriptor));
  }

  private static String withReceiver(String owner, String descriptor) {
    return "(" + Type.getObjectType(owner).getDescriptor() + descriptor.substring(1);
  }
}
