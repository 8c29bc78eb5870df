package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.ACC_BRIDGE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.List;
import java.util.Map;
import org.fuellock.agent.internal.loopanalysis.CountedLoop;
import org.fuellock.agent.internal.loopanalysis.MethodLoops;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Inserts hooks into busy-waits and, if fuel is counted, into all loops, methods and sleeps. */
final class LoopInstrumenter {
  private static final String UNIT = "java/util/concurrent/TimeUnit";

  private LoopInstrumenter() {}

  static void waits(MethodEditor editor, List<MethodLoops.BusyWaitSite> waits) {
    for (MethodLoops.BusyWaitSite wait : waits) {
      wait.exits()
          .forEach(
              exit -> editor.before(exit, numbered(HookEvent.STOPS_POLLING, wait.loop().number)));
      wait.heads().forEach(head -> editor.before(head, polls(wait)));
      editor.onException(wait.first(), numbered(HookEvent.STOPS_POLLING, wait.loop().number));
    }
  }

  /**
   * A turn is paid for at the jump back. The head of a loop may be inside its {@code try}, but the
   * jump from the handler is not.
   *
   * @param thread a subclass of {@code Thread} through which the code may call {@code sleep}
   */
  static void fuel(MethodEditor editor, List<MethodLoops.LoopSite> loops, @Nullable String thread) {
    for (MethodLoops.LoopSite loop : loops) {
      CountedLoop range = loop.range();
      if (range != null) {
        editor.code.insert(range.start(), prepay(range));
      } else {
        loop.turns()
            .forEach(turn -> editor.before(turn, numbered(HookEvent.TURNS, loop.loop().number)));
      }
    }
    for (AbstractInsnNode instruction : editor.code.toArray()) {
      if (instruction instanceof MethodInsnNode call && call.name.equals("sleep")) {
        sleep(editor, call, call.owner.equals("java/lang/Thread") || call.owner.equals(thread));
      }
    }
    // What a compiler or a coverage agent adds is not the program's work.
    if ((editor.method.access & ACC_BRIDGE) == 0 && !editor.method.name.equals("$jacocoInit")) {
      editor.atEntry(MethodEditor.hook(HookEvent.METHOD_STARTS));
    }
  }

  private static void sleep(MethodEditor editor, MethodInsnNode call, boolean ofThread) {
    int spare = editor.spareLocals(3);
    InsnList code = new InsnList();
    if (call.owner.equals(UNIT)) {
      code.add(new VarInsnNode(LSTORE, spare));
      code.add(new InsnNode(DUP));
      code.add(
          MethodEditor.hook(
              HookEvent.SLEEPS,
              new VarInsnNode(LLOAD, spare),
              MethodEditor.boxLong(),
              new InsnNode(SWAP)));
      code.add(new VarInsnNode(LLOAD, spare));
    } else if (ofThread && call.desc.equals("(Ljava/time/Duration;)V")) {
      code.add(MethodEditor.hook(HookEvent.SLEEPS, new InsnNode(DUP), new InsnNode(ACONST_NULL)));
    } else if (ofThread && (call.desc.equals("(J)V") || call.desc.equals("(JI)V"))) {
      AbstractInsnNode millis =
          new FieldInsnNode(GETSTATIC, UNIT, "MILLISECONDS", "L" + UNIT + ";");
      code.add(
          MethodEditor.hook(HookEvent.SLEEPS, new InsnNode(DUP2), MethodEditor.boxLong(), millis));
      if (call.desc.equals("(JI)V")) {
        code.insert(new VarInsnNode(ISTORE, spare));
        code.add(new VarInsnNode(ILOAD, spare));
      }
    }
    editor.before(call, code);
  }

  private static InsnList prepay(CountedLoop range) {
    InsnList code = new InsnList();
    range.limit().forEach(load -> code.add(load.clone(Map.of())));
    code.add(
        MethodEditor.hook(
            HookEvent.WILL_TURN,
            new VarInsnNode(ILOAD, range.start().var),
            new MethodInsnNode(INVOKESTATIC, "java/lang/Math", "max", "(II)I"),
            new VarInsnNode(ILOAD, range.start().var),
            new InsnNode(ISUB)));
    return code;
  }

  private static InsnList polls(MethodLoops.BusyWaitSite wait) {
    return wait.receiver() < 0
        ? numbered(HookEvent.POLLS, wait.loop().number)
        : MethodEditor.hook(
            HookEvent.POLLS_THROUGH,
            new VarInsnNode(ALOAD, wait.receiver()),
            new LdcInsnNode(wait.loop().number),
            new MethodInsnNode(
                INVOKESTATIC, "java/lang/Integer", "valueOf", "(I)Ljava/lang/Integer;"));
  }

  private static InsnList numbered(HookEvent event, int number) {
    return MethodEditor.hook(event, new LdcInsnNode(number));
  }
}
