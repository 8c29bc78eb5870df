package org.fuellock.agent.internal.loopanalysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Locale;
import org.fuellock.programs.LoopExits;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Each loop of {@link LoopExits} is found to end as its name says. */
class SourceLoopFinderTest {
  @Test
  void theInnermostLoopIsClassified() throws Exception {
    byte[] file = LoopExits.class.getResourceAsStream("LoopExits.class").readAllBytes();
    ClassNode type = new ClassNode();
    new ClassReader(file).accept(type, 0);
    int checked = 0;
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode at : method.instructions) {
        if (at instanceof MethodInsnNode call && call.name.equals("here")) {
          StackTraceElement frame =
              new StackTraceElement("LoopExits", method.name, null, new SourceLines().of(call));
          String exit = SourceLoopFinder.around(file, frame).get(0).exit().name().replace("_", "");
          assertTrue(
              method.name.toUpperCase(Locale.ROOT).startsWith(exit), method.name + " " + exit);
          checked++;
        }
      }
    }
    assertEquals(10, checked);
  }
}
