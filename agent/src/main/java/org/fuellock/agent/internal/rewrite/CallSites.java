package org.fuellock.agent.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The hooks in the program's classes. Each call that takes, wakes or submits something gets its
 * site as a constant. The call itself stays as it was, and no verdict needs these hooks.
 */
final class CallSites {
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

  static boolean concerns(String owner, String name, String descriptor) {
    return eventOf(owner, name, descriptor) != null;
  }

  static void hook(Body body) {
    for (AbstractInsnNode instruction : body.code.toArray()) {
      if (instruction instanceof MethodInsnNode call) {
        Event event = eventOf(call.owner, call.name, call.desc);
        boolean virtual = call.getOpcode() == INVOKEVIRTUAL || call.getOpcode() == INVOKEINTERFACE;
        if (event == Event.CALLS || (event != null && virtual)) {
          hook(body, call, event);
        }
      }
    }
  }

  private static @Nullable Event eventOf(String owner, String name, String descriptor) {
    boolean plain = descriptor.equals("()V");
    return switch (name) {
      case "lock", "lockInterruptibly" -> plain ? Event.LOCKED : null;
      case "tryLock" ->
          descriptor.equals("()Z") || descriptor.equals(TIMED) ? Event.TRIED_TO_LOCK : null;
      case "wait", "timedWait" -> owner.startsWith("java/") ? Event.LENDS : null;
      case "await", "awaitNanos" -> owner.endsWith("/Condition") ? Event.LENDS : null;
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

  private static void hook(Body body, MethodInsnNode call, Event event) {
    if (event == Event.LENDS) {
      body.before(call, Body.hook(event));
    } else if (event == Event.CALLS) {
      body.before(call, Body.hook(event, new InsnNode(ACONST_NULL), body.site(call)));
      body.code.insert(
          call, Body.hook(event, new InsnNode(ACONST_NULL), new InsnNode(ACONST_NULL)));
    } else {
      body.before(call, copyReceiver(body, call));
      InsnList after = Body.hook(event, body.site(call));
      if (call.desc.endsWith("Z")) {
        after.insert(new InsnNode(SWAP));
      }
      body.code.insert(call, after);
    }
  }

  private static InsnList copyReceiver(Body body, MethodInsnNode call) {
    InsnList code = new InsnList();
    code.add(new InsnNode(DUP));
    if (call.desc.equals(TIMED)) {
      int spare = body.spareLocals(3);
      code.insert(new VarInsnNode(LSTORE, spare + 1));
      code.insert(new VarInsnNode(ASTORE, spare));
      code.add(new VarInsnNode(LLOAD, spare + 1));
      code.add(new VarInsnNode(ALOAD, spare));
    }
    return code;
  }
}
