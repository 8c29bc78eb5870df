package org.fuellock.agent.internal.instrument;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.MONITORENTER;

import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.fuellock.agent.internal.loopanalysis.EffectAnalysis;
import org.fuellock.agent.internal.loopanalysis.MethodLoops;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The pass over raw bytecode, against what a full parse finds. */
class ClassPrescanTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "org.fuellock.programs.Shapes",
        "org.fuellock.programs.Spins",
        "org.fuellock.programs.Correct",
        "java.util.concurrent.ConcurrentHashMap",
        "java.util.concurrent.ForkJoinPool",
        "java.util.GregorianCalendar",
        "java.util.regex.Pattern"
      })
  void missesNoMethodThatNeedsAHook(String name) throws IOException {
    ClassReader reader = new ClassReader(name);
    ClassNode type = new ClassNode();
    reader.accept(type, 0);
    EffectAnalysis effects = new EffectAnalysis(getClass().getClassLoader(), reader);

    ClassPrescan prescan = new ClassPrescan(reader);

    Predicate<AbstractInsnNode> hooked =
        at -> at instanceof MethodInsnNode call && CallSiteInstrumenter.concerns(call);
    assertEquals(methods(type, method -> has(method, hooked)), prescan.calling);
    assertEquals(
        methods(
            type,
            method ->
                (method.access & ACC_SYNCHRONIZED) != 0
                    || has(method, at -> at.getOpcode() == MONITORENTER)),
        prescan.synchronizing);
    Set<String> waiting =
        methods(
            type,
            method ->
                method.instructions.size() > 0
                    && !new MethodLoops(name, null, method).waits(effects, 0).isEmpty());
    waiting.removeAll(prescan.waiting);
    assertEquals(Set.of(), waiting);
  }

  @Test
  void passesOverLoopsThatPlainlyWork() throws IOException {
    Set<String> waiting = new ClassPrescan(new ClassReader("org.fuellock.programs.Shapes")).waiting;

    assertTrue(waiting.contains("waitsEmpty()V"));
    assertFalse(waiting.contains("worksCountingInALocal()V"));
    assertFalse(waiting.contains("worksOnAFile(Ljava/io/File;)V"));
  }

  private static boolean has(MethodNode method, Predicate<AbstractInsnNode> wanted) {
    return Arrays.stream(method.instructions.toArray()).anyMatch(wanted);
  }

  private static Set<String> methods(ClassNode type, Predicate<MethodNode> wanted) {
    return type.methods.stream()
        .filter(wanted)
        .map(method -> method.name + method.desc)
        .collect(Collectors.toSet());
  }
}
