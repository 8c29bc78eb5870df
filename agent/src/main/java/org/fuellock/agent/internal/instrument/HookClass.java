package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.F_SAME1;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Generates the one class that instrumented code calls. It is defined in {@code java.lang}, which
 * every class loader and module can see; extending the boot class path instead would print a
 * warning about class data sharing.
 *
 * <p>Each {@link HookEvent} has a field for its handler and a method of its own, so that the JIT
 * can inline the handler. If a handler throws, the method keeps the exception and unsets the field.
 * It calls nothing then, since the stack or the heap may be full. A program may fill either on
 * purpose, so that alone turns off only a hook on which detection depends.
 */
@SuppressWarnings("EnumOrdinal") // The generated code can index an array, and not call a map.
public final class HookClass {
  /** Receives an event. See there for the arguments and the result. */
  public interface ObjectHandler extends BiFunction<Object, Object, @Nullable Object> {}

  /** Receives an event that has a number, or nothing. */
  public interface IntHandler extends IntFunction<@Nullable Error> {}

  private static final String NAME = StackFrames.HOOKS.replace('.', '/');
  private static final String HOOK = "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;";
  private static final String FAULTS = "[Ljava/lang/Throwable;";

  private final Class<?> hooks;

  /** Defines the class. The package {@code java.lang} must be open to the agent. */
  public HookClass(Function<HookEvent, Object> handlers) throws ReflectiveOperationException {
    hooks =
        MethodHandles.privateLookupIn(Object.class, MethodHandles.lookup()).defineClass(generate());
    hooks.getField("faults").set(null, new Throwable[HookEvent.values().length]);
    for (HookEvent event : HookEvent.values()) {
      hooks.getField(event.name()).set(null, handlers.apply(event));
    }
  }

  /**
   * Turns off each feature of which a handler has thrown, and the hooks of each feature that is
   * off.
   */
  public void collectFaults() throws ReflectiveOperationException {
    @Nullable Throwable[] faults = (Throwable[]) hooks.getField("faults").get(null);
    for (HookEvent event : HookEvent.values()) {
      Throwable fault = faults[event.ordinal()];
      if (fault != null) {
        event.feature.fail(fault);
      }
      if (!event.feature.isOn()) {
        hooks.getField(event.name()).set(null, null);
      }
    }
  }

  static MethodInsnNode call(HookEvent event) {
    return new MethodInsnNode(INVOKESTATIC, NAME, event.name(), descriptor(event), false);
  }

  private static byte[] generate() {
    ClassWriter type = new ClassWriter(0);
    type.visit(V17, ACC_PUBLIC | ACC_FINAL | ACC_SYNTHETIC, NAME, null, "java/lang/Object", null);
    type.visitField(ACC_PUBLIC | ACC_STATIC | ACC_VOLATILE, "faults", FAULTS, null, null);
    for (HookEvent event : HookEvent.values()) {
      // Plain, so that it leaves a loop's reads where they are. It is set before any class is
      // rewritten, and a thread that misses the unsetting only does work that nobody reads.
      type.visitField(
          ACC_PUBLIC | ACC_STATIC, event.name(), "L" + handler(event) + ";", null, null);
      generate(
          event,
          type.visitMethod(ACC_PUBLIC | ACC_STATIC, event.name(), descriptor(event), null, null));
    }
    return type.toByteArray();
  }

  private static void generate(HookEvent event, MethodVisitor code) {
    String handler = handler(event);
    Label start = new Label();
    Label end = new Label();
    Label done = new Label();
    Label full = new Label();
    Label caught = new Label();
    code.visitTryCatchBlock(start, end, full, "java/lang/VirtualMachineError");
    code.visitTryCatchBlock(start, end, caught, null);
    code.visitFieldInsn(GETSTATIC, NAME, event.name(), "L" + handler + ";");
    code.visitInsn(DUP);
    code.visitJumpInsn(IFNULL, done);
    code.visitLabel(start);
    callHandler(event, code);
    code.visitLabel(end);
    if (event.form != HookEvent.Signature.RETURNING) {
      code.visitInsn(DUP);
      code.visitJumpInsn(IFNULL, done);
      code.visitTypeInsn(CHECKCAST, "java/lang/Error");
      code.visitInsn(ATHROW);
    }
    code.visitLabel(done);
    code.visitFrame(F_SAME1, 0, null, 1, new Object[] {"java/lang/Object"});
    code.visitInsn(takesObjects(event) ? ARETURN : RETURN);
    code.visitLabel(full);
    code.visitFrame(F_SAME1, 0, null, 1, new Object[] {"java/lang/Throwable"});
    if (event.feature == Feature.BUSY_WAITS || event.feature == Feature.FUEL) {
      code.visitInsn(ATHROW); // The program's next call would have met the same.
    } else if (event.feature == Feature.SITES || event.feature == Feature.ORDER) {
      returnNothing(event, code);
    } else {
      code.visitInsn(NOP);
    }
    code.visitLabel(caught);
    code.visitFrame(F_SAME1, 0, null, 1, new Object[] {"java/lang/Throwable"});
    code.visitVarInsn(ASTORE, 0);
    code.visitFieldInsn(GETSTATIC, NAME, "faults", FAULTS);
    code.visitInsn(DUP);
    code.visitIntInsn(BIPUSH, event.ordinal());
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(AASTORE);
    code.visitFieldInsn(PUTSTATIC, NAME, "faults", FAULTS); // Publishes the element.
    code.visitInsn(ACONST_NULL);
    code.visitFieldInsn(PUTSTATIC, NAME, event.name(), "L" + handler + ";");
    returnNothing(event, code);
    code.visitMaxs(4, 2);
  }

  private static void callHandler(HookEvent event, MethodVisitor code) {
    if (takesObjects(event)) {
      code.visitVarInsn(ALOAD, 0);
      code.visitVarInsn(ALOAD, 1);
    } else if (event.form == HookEvent.Signature.NUMBERED) {
      code.visitVarInsn(ILOAD, 0);
    } else {
      code.visitInsn(ICONST_M1);
    }
    String apply = takesObjects(event) ? HOOK : "(I)Ljava/lang/Object;";
    code.visitMethodInsn(INVOKEINTERFACE, handler(event), "apply", apply, true);
  }

  private static void returnNothing(HookEvent event, MethodVisitor code) {
    code.visitInsn(ACONST_NULL);
    code.visitInsn(takesObjects(event) ? ARETURN : RETURN);
  }

  private static boolean takesObjects(HookEvent event) {
    return event.form == HookEvent.Signature.RETURNING
        || event.form == HookEvent.Signature.THROWING;
  }

  private static String handler(HookEvent event) {
    return takesObjects(event) ? "java/util/function/BiFunction" : "java/util/function/IntFunction";
  }

  private static String descriptor(HookEvent event) {
    return takesObjects(event) ? HOOK : event.form == HookEvent.Signature.NUMBERED ? "(I)V" : "()V";
  }
}
