package org.fuellock.agent;

import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.SynchronousQueue;
import org.fuellock.agent.internal.loopanalysis.EffectAnalysis;
import org.fuellock.agent.internal.loopanalysis.MethodLoops;
import org.fuellock.agent.internal.loopanalysis.ReceiverAnalysis;
import org.fuellock.programs.Shapes;
import org.jacoco.core.instr.Instrumenter;
import org.jacoco.core.runtime.LoggerRuntime;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Which loops are busy-waits, in the bytecode of javac with and without JaCoCo's probes. */
class LoopShapesTest {
  private static final Class<?>[] LOADED = {
    Shapes.Flag.class,
    Shapes.Deadline.class,
    Shapes.Base.class,
    Shapes.Counting.class,
    DelayQueue.class,
    SynchronousQueue.class
  };

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachIsWhatItsNameSays(boolean covered) throws Exception {
    byte[] bytes;
    try (InputStream in = Shapes.class.getResourceAsStream("Shapes.class")) {
      bytes = in.readAllBytes();
    }
    ClassReader reader =
        new ClassReader(
            covered ? new Instrumenter(new LoggerRuntime()).instrument(bytes, "Shapes") : bytes);
    ClassNode type = new ClassNode();
    reader.accept(type, 0);
    EffectAnalysis program = new EffectAnalysis(Shapes.class.getClassLoader(), reader);
    List<String> named = new ArrayList<>();
    List<String> found = new ArrayList<>();
    for (MethodNode method : type.methods) {
      if (method.name.startsWith("waits")) {
        named.add(method.name);
      }
      if (new MethodLoops(type.name, null, method)
          .waits(program, 0).stream().anyMatch(LoopShapesTest::stands)) {
        found.add(method.name);
      }
    }
    assertFalse(named.isEmpty());
    assertEquals(named, found);
  }

  private static boolean stands(MethodLoops.BusyWaitSite wait) {
    wait.loop().examine(new ReceiverAnalysis(() -> LOADED));
    return !wait.loop().doesWork();
  }
}
