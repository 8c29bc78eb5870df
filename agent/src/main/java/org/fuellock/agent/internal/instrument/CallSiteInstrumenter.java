package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.HashMap;
import java.util.Map;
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
  private static final String MILLIS = "(J)V";

  /** The event of each method that may get a hook, by name. */
  private static final Map<String, HookEvent> EVENTS = new HashMap<>();

  static {
    name(HookEvent.LOCKED, "lock", "lockInterruptibly");
    name(HookEvent.TRIED_TO_LOCK, "tryLock");
    name(HookEvent.RELEASES_FOR_WAIT, "wait", "timedWait", "await", "awaitNanos");
    name(HookEvent.PAUSES, "sleep");
    name(HookEvent.UNLOCKED, "unlock");
    name(HookEvent.COUNTED_DOWN, "countDown");
    name(HookEvent.WOKE_ONE, "signal", "notify");
    name(HookEvent.WOKE_ALL, "signalAll", "notifyAll");
    name(HookEvent.CALLS, "acquire", "acquireUninterruptibly", "tryAcquire", "release");
    name(HookEvent.CALLS, "start", "startVirtualThread");
    name(HookEvent.CALLS, "execute", "submit", "invokeAll", "invokeAny");
    name(HookEvent.CALLS, "schedule", "scheduleAtFixedRate", "scheduleWithFixedDelay");
    name(HookEvent.CALLS, "supplyAsync", "runAsync", "completeAsync");
  }

  private CallSiteInstrumenter() {}

  private static void name(HookEvent event, String... methods) {
    for (String method : methods) {
      EVENTS.put(method, event);
    }
  }

  static boolean mayConcern(String method) {
    return EVENTS.containsKey(method);
  }

  static boolean concerns(MethodInsnNode call) {
    return eventOf(call) != null;
  }

  static void hook(MethodEditor editor) {
    for (AbstractInsnNode instruction : editor.code.toArray()) {
      if (instruction instanceof MethodInsnNode call) {
        HookEvent event = eventOf(call);
        if (event != null) {
          hook(editor, call, event);
        }
      }
    }
  }

  private static @Nullable HookEvent eventOf(MethodInsnNode call) {
    HookEvent event = EVENTS.get(call.name);
    boolean virtual = call.getOpcode() == INVOKEVIRTUAL || call.getOpcode() == INVOKEINTERFACE;
    boolean mayBeStatic = event == HookEvent.CALLS || event == HookEvent.PAUSES;
    return event != null && (virtual || mayBeStatic) && fits(call, event) ? event : null;
  }

  /** Whether a method with one of those names is, by its owner or descriptor, the one meant. */
  private static boolean fits(MethodInsnNode call, HookEvent event) {
    return switch (call.name) {
      case "tryLock" -> call.desc.equals("()Z") || call.desc.equals(TIMED);
      case "wait", "timedWait" -> call.owner.startsWith("java/");
      case "await", "awaitNanos" -> call.owner.endsWith("/Condition");
      case "sleep" -> call.owner.equals("java/lang/Thread") && call.desc.equals(MILLIS);
      case "acquire", "acquireUninterruptibly", "tryAcquire", "release" ->
          call.owner.equals("java/util/concurrent/Semaphore");
      case "start", "startVirtualThread" -> call.owner.startsWith("java/lang/Thread");
      default -> event == HookEvent.CALLS ? takesTasks(call.desc) : call.desc.equals("()V");
    };
  }

  private static boolean takesTasks(String descriptor) {
    return descriptor.startsWith("(Ljava/lang/Runnable;") || descriptor.startsWith("(Ljava/util/");
  }

  private static void hook(MethodEditor editor, MethodInsnNode call, HookEvent event) {
    if (event == HookEvent.RELEASES_FOR_WAIT || event == HookEvent.PAUSES) {
      if (event == HookEvent.RELEASES_FOR_WAIT) {
        editor.before(call, MethodEditor.hook(event));
      }
      if (call.desc.equals(MILLIS)) {
        editor.before(
            call,
            MethodEditor.hook(
                HookEvent.PAUSES, new InsnNode(DUP2), MethodEditor.boxLong(), editor.site(call)));
      }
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
