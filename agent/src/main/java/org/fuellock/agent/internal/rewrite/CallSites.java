package org.fuellock.agent.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.Set;
import org.fuellock.agent.internal.jdk.Code;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The hooks in the program's classes. Each call that takes, wakes or submits something gets its
 * site as a constant. The call itself stays as it was, and no verdict needs these hooks.
 */
final class CallSites {
  private static final int METHOD_REFERENCE = 10;
  private static final int INTERFACE_METHOD_REFERENCE = 11;
  private static final String TIMED = "(JLjava/util/concurrent/TimeUnit;)Z";
  private static final Set<String> SUBMITTERS =
      Set.of(
          "execute",
          "submit",
          "invokeAll",
          "invokeAny",
          "schedule",
          "scheduleAtFixedRate",
          "scheduleWithFixedDelay",
          "supplyAsync",
          "runAsync",
          "completeAsync");

  private CallSites() {}

  /** Looks at the constant pool only, so that most classes are passed over unparsed. */
  static boolean occurIn(ClassReader type) {
    char[] buffer = new char[type.getMaxStringLength()];
    for (int i = 1; i < type.getItemCount(); i++) {
      int item = type.getItem(i);
      int tag = item == 0 ? 0 : type.readByte(item - 1);
      if (tag == METHOD_REFERENCE || tag == INTERFACE_METHOD_REFERENCE) {
        int member = type.getItem(type.readUnsignedShort(item + 2));
        String name = type.readUTF8(member, buffer);
        if (eventOf(type.readClass(item, buffer), name, type.readUTF8(member + 2, buffer))
            != null) {
          return true;
        }
      }
    }
    return false;
  }

  static void hook(String type, @Nullable String file, MethodNode method) {
    int line = 0;
    int spare = method.maxLocals;
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof LineNumberNode number) {
        line = number.line;
      } else if (instruction instanceof MethodInsnNode call) {
        Event event = eventOf(call.owner, call.name, call.desc);
        boolean virtual = call.getOpcode() == INVOKEVIRTUAL || call.getOpcode() == INVOKEINTERFACE;
        if (event == Event.CALLS || (event != null && virtual)) {
          hook(
              method,
              call,
              event,
              Code.site(type.replace('/', '.'), method.name, file, line),
              spare);
        }
      }
    }
    method.maxStack += 3;
  }

  private static @Nullable Event eventOf(String owner, String name, String descriptor) {
    boolean plain = descriptor.equals("()V");
    return switch (name) {
      case "lock", "lockInterruptibly" -> plain ? Event.LOCKED : null;
      case "tryLock" -> descriptor.equals("()Z") || descriptor.equals(TIMED) ? Event.LOCKED : null;
      case "unlock" -> plain ? Event.UNLOCKED : null;
      case "countDown" -> plain ? Event.COUNTED_DOWN : null;
      case "signal", "notify" -> plain ? Event.WOKE_ONE : null;
      case "signalAll", "notifyAll" -> plain ? Event.WOKE_ALL : null;
      case "acquire", "acquireUninterruptibly", "tryAcquire", "release" ->
          owner.equals("java/util/concurrent/Semaphore") ? Event.CALLS : null;
      case "start", "startVirtualThread" ->
          owner.startsWith("java/lang/Thread") ? Event.CALLS : null;
      default -> SUBMITTERS.contains(name) && takesTasks(descriptor) ? Event.CALLS : null;
    };
  }

  private static boolean takesTasks(String descriptor) {
    return descriptor.startsWith("(Ljava/lang/Runnable;") || descriptor.startsWith("(Ljava/util/");
  }

  private static void hook(
      MethodNode method, MethodInsnNode call, Event event, String site, int spare) {
    InsnList before = new InsnList();
    InsnList after = new InsnList();
    if (event == Event.CALLS) {
      before.add(new InsnNode(ACONST_NULL));
      report(event, new LdcInsnNode(site), before);
      after.add(new InsnNode(ACONST_NULL));
      report(event, new InsnNode(ACONST_NULL), after);
    } else {
      copyReceiver(method, call, spare, before);
      if (call.desc.endsWith("Z")) {
        after.add(new InsnNode(SWAP));
      }
      report(event, new LdcInsnNode(site), after);
    }
    method.instructions.insertBefore(call, before);
    method.instructions.insert(call, after);
  }

  private static void copyReceiver(
      MethodNode method, MethodInsnNode call, int spare, InsnList code) {
    if (call.desc.equals(TIMED)) {
      method.maxLocals = spare + 3;
      code.add(new VarInsnNode(ASTORE, spare));
      code.add(new VarInsnNode(LSTORE, spare + 1));
      code.add(new InsnNode(DUP));
      code.add(new VarInsnNode(LLOAD, spare + 1));
      code.add(new VarInsnNode(ALOAD, spare));
    } else {
      code.add(new InsnNode(DUP));
    }
  }

  private static void report(Event event, AbstractInsnNode second, InsnList code) {
    code.add(second);
    code.add(Bridge.call(event));
    code.add(new InsnNode(POP));
  }
}
