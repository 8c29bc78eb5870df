package org.fuellock.agent.internal.loopanalysis;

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

/** Tells from what a method writes and calls whether it could end another thread's wait. */
final class WakeUpAnalysis {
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

  private WakeUpAnalysis() {}

  /** In doubt, it could. */
  static boolean mayWake(MethodCall entry, ClassFiles files) {
    Set<String> seen = new HashSet<>();
    Deque<MethodCall> calls = new ArrayDeque<>(List.of(entry));
    for (MethodCall call = calls.poll(); call != null; call = calls.poll()) {
      ClassFiles.ResolvedMethod found = files.method(call);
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
        } else if (instruction instanceof MethodInsnNode next
            && seen.add(MethodCall.of(next).key())) {
          calls.add(MethodCall.of(next));
        }
      }
    }
    return false;
  }
}
