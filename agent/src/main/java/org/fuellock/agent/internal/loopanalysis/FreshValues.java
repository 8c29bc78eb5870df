package org.fuellock.agent.internal.loopanalysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/**
 * Tracks which references are <b>fresh</b>: they may be to an object that was allocated in the same
 * compiled code, and has not been stored in the heap. That is so for the result of an allocation or
 * of a call, which may be inlined, and for what is read from a fresh object. It is never so for
 * null, a constant, or what is read from a static field or from an object that is not fresh.
 */
final class FreshValues extends BasicInterpreter {
  private static final BasicValue FRESH = new BasicValue(Type.getObjectType("fresh"));

  private final boolean areParametersFresh;

  FreshValues(boolean areParametersFresh) {
    super(ASM9);
    this.areParametersFresh = areParametersFresh;
  }

  static boolean isFresh(BasicValue value) {
    return FRESH.equals(value);
  }

  static boolean allocates(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    return opcode == NEW || opcode == NEWARRAY || opcode == ANEWARRAY || opcode == MULTIANEWARRAY;
  }

  @Override
  public @Nullable BasicValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
    return freshIf(areParametersFresh, newValue(type));
  }

  @Override
  public @Nullable BasicValue newOperation(AbstractInsnNode instruction) throws AnalyzerException {
    return freshIf(allocates(instruction), super.newOperation(instruction));
  }

  @Override
  public @Nullable BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
      throws AnalyzerException {
    return freshIf(
        allocates(instruction) || isFresh(value), super.unaryOperation(instruction, value));
  }

  @Override
  public @Nullable BasicValue binaryOperation(
      AbstractInsnNode instruction, BasicValue first, BasicValue second) throws AnalyzerException {
    return freshIf(isFresh(first), super.binaryOperation(instruction, first, second));
  }

  @Override
  public @Nullable BasicValue naryOperation(
      AbstractInsnNode instruction, List<? extends BasicValue> values) throws AnalyzerException {
    return freshIf(true, super.naryOperation(instruction, values));
  }

  @Override
  public BasicValue merge(BasicValue one, BasicValue other) {
    return one.isReference() && other.isReference() && !one.equals(other)
        ? FRESH
        : super.merge(one, other);
  }

  /** An instruction that has no result gives null. */
  private static @Nullable BasicValue freshIf(boolean isFresh, @Nullable BasicValue result) {
    return isFresh && result != null && result.isReference() ? FRESH : result;
  }
}
