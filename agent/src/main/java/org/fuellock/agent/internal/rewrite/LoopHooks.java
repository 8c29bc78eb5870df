package org.fuellock.agent.internal.rewrite;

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
import org.fuellock.agent.internal.bytecode.Loops;
import org.fuellock.agent.internal.bytecode.Range;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** The hooks in busy-waits and, if fuel is counted, in all loops, methods and sleeps. */
final class LoopHooks {
  private static final String UNIT = "java/util/concurrent/TimeUnit";

  private LoopHooks() {}

  static void waits(Body body, List<Loops.Wait> waits) {
    for (Loops.Wait wait : waits) {
      wait.exits()
          .forEach(exit -> body.before(exit, numbered(Event.STOPS_POLLING, wait.loop().number)));
      wait.heads().forEach(head -> body.before(head, polls(wait)));
      body.onException(wait.first(), numbered(Event.STOPS_POLLING, wait.loop().number));
    }
  }

  /**
   * A turn is paid for at the jump back. The head of a loop may be inside its {@code try}, but the
   * jump from the handler is not.
   *
   * @param thread a subclass of {@code Thread} through which the code may call {@code sleep}
   */
  static void fuel(Body body, List<Loops.Any> loops, @Nullable String thread) {
    for (Loops.Any loop : loops) {
      Range range = loop.range();
      if (range != null) {
        body.code.insert(range.start(), prepay(range));
      } else {
        loop.turns().forEach(turn -> body.before(turn, numbered(Event.TURNS, loop.loop().number)));
      }
    }
    for (AbstractInsnNode instruction : body.code.toArray()) {
      if (instruction instanceof MethodInsnNode call && call.name.equals("sleep")) {
        sleep(body, call, call.owner.equals("java/lang/Thread") || call.owner.equals(thread));
      }
    }
    // What a compiler or a coverage agent adds is not the program's work.
    if ((body.method.access & ACC_BRIDGE) == 0 && !body.method.name.equals("$jacocoInit")) {
      body.atEntry(Body.hook(Event.METHOD_STARTS));
    }
  }

  private static void sleep(Body body, MethodInsnNode call, boolean ofThread) {
    int spare = body.spareLocals(3);
    InsnList code = new InsnList();
    if (call.owner.equals(UNIT)) {
      code.add(new VarInsnNode(LSTORE, spare));
      code.add(new InsnNode(DUP));
      code.add(Body.hook(Event.SLEEPS, new VarInsnNode(LLOAD, spare), boxed(), new InsnNode(SWAP)));
      code.add(new VarInsnNode(LLOAD, spare));
    } else if (ofThread && call.desc.equals("(Ljava/time/Duration;)V")) {
      code.add(Body.hook(Event.SLEEPS, new InsnNode(DUP), new InsnNode(ACONST_NULL)));
    } else if (ofThread && (call.desc.equals("(J)V") || call.desc.equals("(JI)V"))) {
      AbstractInsnNode millis =
          new FieldInsnNode(GETSTATIC, UNIT, "MILLISECONDS", "L" + UNIT + ";");
      code.add(Body.hook(Event.SLEEPS, new InsnNode(DUP2), boxed(), millis));
      if (call.desc.equals("(JI)V")) {
        code.insert(new VarInsnNode(ISTORE, spare));
        code.add(new VarInsnNode(ILOAD, spare));
      }
    }
    body.before(call, code);
  }

  private static InsnList prepay(Range range) {
    InsnList code = new InsnList();
    range.limit().forEach(load -> code.add(load.clone(Map.of())));
    code.add(
        Body.hook(
            Event.WILL_TURN,
            new VarInsnNode(ILOAD, range.start().var),
            new MethodInsnNode(INVOKESTATIC, "java/lang/Math", "max", "(II)I"),
            new VarInsnNode(ILOAD, range.start().var),
            new InsnNode(ISUB)));
    return code;
  }

  private static InsnList polls(Loops.Wait wait) {
    return wait.receiver() < 0
        ? numbered(Event.POLLS, wait.loop().number)
        : Body.hook(
            Event.POLLS_THROUGH,
            new VarInsnNode(ALOAD, wait.receiver()),
            new LdcInsnNode(wait.loop().number),
            new MethodInsnNode(
                INVOKESTATIC, "java/lang/Integer", "valueOf", "(I)Ljava/lang/Integer;"));
  }

  private static AbstractInsnNode boxed() {
    return new MethodInsnNode(INVOKESTATIC, "java/lang/Long", "valueOf", "(J)Ljava/lang/Long;");
  }

  private static InsnList numbered(Event event, int number) {
    return Body.hook(event, new LdcInsnNode(number));
  }
}
