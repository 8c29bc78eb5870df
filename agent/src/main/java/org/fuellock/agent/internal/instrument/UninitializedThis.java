package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.F_APPEND;
import static org.objectweb.asm.Opcodes.F_CHOP;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.TOP;
import static org.objectweb.asm.Opcodes.UNINITIALIZED_THIS;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds the part of a constructor that runs before {@code super(...)} or {@code this(...)}. No one
 * exception handler may cover code on both sides of that call (JVMS 4.10.1.4, flagThisUninit).
 */
final class UninitializedThis {
  private UninitializedThis() {}

  /**
   * Returns the index of the last stack map frame in which {@code this} is uninitialized, or -1.
   * Each loop begins with a frame, so one that begins after this index has an object throughout.
   */
  static int lastFrame(MethodNode method) {
    if (!method.name.equals("<init>")) {
      return -1;
    }
    List<Object> locals = new ArrayList<>(List.of(UNINITIALIZED_THIS));
    locals.addAll(Collections.nCopies(Type.getArgumentCount(method.desc), TOP));
    int last = -1;
    for (int i = 0; i < method.instructions.size(); i++) {
      if (method.instructions.get(i) instanceof FrameNode frame) {
        switch (frame.type) {
          case F_FULL -> locals = new ArrayList<>(frame.local);
          case F_APPEND -> locals.addAll(frame.local);
          case F_CHOP -> locals.subList(locals.size() - frame.local.size(), locals.size()).clear();
          default -> {}
        }
        last = locals.contains(UNINITIALIZED_THIS) ? i : last;
      }
    }
    return last;
  }
}
