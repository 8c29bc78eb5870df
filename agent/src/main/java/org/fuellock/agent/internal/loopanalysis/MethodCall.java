package org.fuellock.agent.internal.loopanalysis;

import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import java.lang.invoke.MethodHandleInfo;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A method, as an instruction names it.
 *
 * @param dispatched whether the class of the receiver picks the code
 */
record MethodCall(String owner, String name, String descriptor, boolean dispatched) {
  static MethodCall of(MethodInsnNode call) {
    int opcode = call.getOpcode();
    return new MethodCall(
        call.owner, call.name, call.desc, opcode == INVOKEVIRTUAL || opcode == INVOKEINTERFACE);
  }

  static MethodCall of(MethodHandleInfo target) {
    int kind = target.getReferenceKind();
    return new MethodCall(
        target.getDeclaringClass().getName().replace('.', '/'),
        target.getName(),
        target.getMethodType().toMethodDescriptorString(),
        kind == MethodHandleInfo.REF_invokeVirtual || kind == MethodHandleInfo.REF_invokeInterface);
  }

  /** Returns the call of just the code that a receiver of this class would pick. */
  MethodCall on(String receiver) {
    return new MethodCall(receiver, name, descriptor, false);
  }

  /** The generated methods of a record would cost a JVM's start-up tens of milliseconds. */
  String key() {
    return owner + "." + name + descriptor;
  }
}
