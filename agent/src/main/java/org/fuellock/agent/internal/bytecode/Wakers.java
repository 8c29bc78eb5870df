package org.fuellock.agent.internal.bytecode;

import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Tells whether some code could end another thread's wait, from what it writes and calls. */
final class Wakers {
  private static final int MAX_METHODS = 32;
  private static final List<String> WAKING =
      List.of(
          "countDown",
          "complete",
          "cancel",
          "release",
          "notify",
          "signal",
          "interrupt",
          "unpark",
          "set",
          "compareAndSet",
          "getAndSet",
          "put",
          "offer",
          "add",
          "arrive",
          "shutdown");

  private Wakers() {}

  /** In doubt, it could. */
  static boolean mayWake(Call entry, ClassFiles files) {
    Set<String> seen = new HashSet<>();
    Deque<Call> calls = new ArrayDeque<>(List.of(entry));
    for (Call call = calls.poll(); call != null; call = calls.poll()) {
      ClassFiles.Found found = files.method(call);
      if (found == null || seen.size() > MAX_METHODS) {
        return true;
      }
      MethodNode code = found.code();
      if (code == null
          ? WAKING.stream().anyMatch(call.name()::startsWith)
          : code.instructions.size() == 0) {
        return true;
      }
      for (AbstractInsnNode instruction : code == null ? new InsnList() : code.instructions) {
        if (instruction.getOpcode() == PUTFIELD || instruction.getOpcode() == PUTSTATIC) {
          return true;
        } else if (instruction instanceof MethodInsnNode next && seen.add(Call.of(next).key())) {
          calls.add(Call.of(next));
        }
      }
    }
    return false;
  }
}
