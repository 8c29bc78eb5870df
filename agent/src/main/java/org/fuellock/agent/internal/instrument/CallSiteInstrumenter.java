package org.fuellock.agent.internal.instrument;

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
 * Inserts hooks around the program's calls that lock, wake, start or submit something. Each passes
 * its source position as a constant, for reports and the lock order. The call stays as it was.
 */
final class CallSiteInstrumenter {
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

  private CallSiteInstrumenter() {}

  static boolean concerns(String owner, String name, String descriptor) {
    return eventOf(owner, name, descriptor) != null;
  }

  static void hook(MethodEditor editor) {
    for (AbstractInsnNode instruction : editor.code.toArray()) {
      if (instruction instanceof MethodInsnNode call) {
        HookEvent event = eventOf(call.owner, call.name, call.desc);
        boolean virtual = call.getOpcode() == INVOKEVIRTUAL || call.getOpcode() == INVOKEINTERFACE;
        if (event == HookEvent.CALLS || (event != null && virtual)) {
          hook(editor, call, event);
        }
      }
    }
  }

  private static @Nullable HookEvent eventOf(String owner, String name, String descriptor) {
    boolean plain = descriptor.equals("()V");
    return switch (name) {
      case "lock", "lockInterruptibly" -> plain ? HookEvent.LOCKED : null;
      case "tryLock" ->
          descriptor.equals("()Z") || descriptor.equals(TIMED) ? HookEvent.TRIED_TO_LOCK : null;
      case "wait", "timedWait" -> owner.startsWith("java/") ? HookEvent.RELEASES_FOR_WAIT : null;
      case "await", "awaitNanos" ->
          owner.endsWith("/Condition") ? HookEvent.RELEASES_FOR_WAIT : null;
      case "unlock" -> plain ? HookEvent.UNLOCKED : null;
      case "countDown" -> plain ? HookEvent.COUNTED_DOWN : null;
      case "signal", "notify" -> plain ? HookEvent.WOKE_ONE : null;
      case "signalAll", "notifyAll" -> plain ? HookEvent.WOKE_ALL : null;
      case "acquire", "acquireUninterruptibly", "tryAcquire", "release" ->
          owner.equals("java/util/concurrent/Semaphore") ? HookEvent.CALLS : null;
      case "start", "startVirtualThread" ->
          owner.startsWith("java/lang/Thread") ? HookEvent.CALLS : null;
      default -> SUBMITTERS.contains(name) && takesTasks(descriptor) ? HookEvent.CALLS : null;
    };
  }

  private static boolean takesTasks(String descriptor) {
    return descriptor.startsWith("(Ljava/lang/Runnable;") || descriptor.startsWith("(Ljava/util/");
  }

  private static void hook(MethodEditor editor, MethodInsnNode call, HookEvent event) {
    if (event == HookEvent.RELEASES_FOR_WAIT) {
      editor.before(call, MethodEditor.hook(event));
    } else if (event == HookEvent.CALLS) {
      editor.before(call, MethodEditor.hook(event, new InsnNode(ACONST_NULL), editor.site(call)));
      editor.code.insert(
          call, MethodEditor.hook(event, new InsnNode(ACONST_NULL), new InsnNode(ACONST_NULL)));
    } else {
      editor.before(call, copyReceiver(editor, call));
      InsnList after = MethodEditor.hook(event, editor.site(call));
      if (call.desc.endsWith("Z")) {
        after.insert(new InsnNode(SWAP));
      }
      editor.code.insert(call, after);
    }
  }

  private static InsnList copyReceiver(MethodEditor editor, MethodInsnNode call) {
    InsnList code = new InsnList();
    code.add(new InsnNode(DUP));
    if (call.desc.equals(TIMED)) {
      int spare = editor.spareLocals(3);
      code.insert(new VarInsnNode(LSTORE, spare + 1));
      code.insert(new VarInsnNode(ASTORE, spare));
      code.add(new VarInsnNode(LLOAD, spare + 1));
      code.add(new VarInsnNode(ALOAD, spare));
    }
    return code;
  }
}
