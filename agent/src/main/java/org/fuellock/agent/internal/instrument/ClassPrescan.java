package org.fuellock.agent.internal.instrument;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/**
 * A quick pass over a class that finds the methods which may need a hook, so that few are parsed.
 *
 * <p>It steps through the class file (JVMS 4.1) itself. Every class passes here, and ASM's visitors
 * would cost a large application seconds of start-up, much of it in compiling their code.
 */
final class ClassPrescan {
  // By name and descriptor.
  final Set<String> calling = new HashSet<>();
  final Set<String> synchronizing = new HashSet<>();
  final Set<String> waiting = new HashSet<>();
  final Set<String> usingResources = new HashSet<>();

  /** Whether it has code for an instance method {@code close()}. */
  boolean closes;

  /** Whether it extends {@code Thread}, and so sleeps without naming that class. */
  boolean inheritsSleep;

  private final ClassReader reader;
  private final char[] buffer;
  private final CodePrescan code;

  ClassPrescan(ClassReader reader) {
    this(reader, null);
  }

  /** Also finds the methods that concern this instrumenter, if there is one. */
  ClassPrescan(ClassReader reader, @Nullable ResourceInstrumenter resources) {
    this.reader = reader;
    this.buffer = new char[reader.getMaxStringLength()];
    this.code = new CodePrescan(reader, buffer, resources);
    inheritsSleep = "java/lang/Thread".equals(reader.getSuperName());
    int interfaces = reader.header + 6;
    int fields = interfaces + 2 + 2 * reader.readUnsignedShort(interfaces);
    int methods = scanMembers(fields, /* areMethods= */ false);
    scanMembers(methods, /* areMethods= */ true);
  }

  /** Takes the offset of a table of fields or methods (JVMS 4.5, 4.6), and returns its end. */
  private int scanMembers(int table, boolean areMethods) {
    int at = table + 2;
    for (int members = reader.readUnsignedShort(table); members > 0; members--) {
      int member = at;
      at += 8;
      for (int attributes = reader.readUnsignedShort(member + 6); attributes > 0; attributes--) {
        if (areMethods && reader.readUTF8(at, buffer).equals("Code")) {
          scanMethod(member, at);
        }
        at += 6 + reader.readInt(at + 2);
      }
    }
    return at;
  }

  private void scanMethod(int method, int attribute) {
    inheritsSleep = inheritsSleep && !reader.readUTF8(method + 2, buffer).equals("sleep");
    closes = closes || isClose(method);
    code.scan(attribute);
    if (code.usesResource) {
      usingResources.add(keyOf(method));
    }
    if (code.hasHookedCall) {
      calling.add(keyOf(method));
    }
    if (code.entersMonitor || (reader.readUnsignedShort(method) & ACC_SYNCHRONIZED) != 0) {
      synchronizing.add(keyOf(method));
    }
    if (code.mayBusyWait) {
      waiting.add(keyOf(method));
    }
  }

  /** Looks at the length of the name first, so that few names are decoded. */
  private boolean isClose(int method) {
    int name = reader.getItem(reader.readUnsignedShort(method + 2));
    return reader.readUnsignedShort(name) == "close".length()
        && (reader.readUnsignedShort(method) & Opcodes.ACC_STATIC) == 0
        && keyOf(method).equals(ResourceInstrumenter.CLOSE);
  }

  private String keyOf(int method) {
    return reader.readUTF8(method + 2, buffer) + reader.readUTF8(method + 4, buffer);
  }
}
