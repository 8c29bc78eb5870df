package org.fuellock.agent.internal.heap;

import org.fuellock.agent.internal.jdk.CodeOwner;
import org.jspecify.annotations.Nullable;

/** A class of a dump, with the layout of the instance fields that it declares. */
final class DumpedClass {
  /**
   * A field that holds a reference.
   *
   * @param offset among the fields of its class, which in a record precede those of the superclass
   */
  record DumpedField(DumpedClass declarer, long nameId, int offset, FieldRule rule) {
    /** Returns its name as a program would write it, without the package. */
    String name(ClassTable classes) {
      return declarer.simpleName() + "." + classes.symbol(nameId);
    }
  }

  final String name;
  final boolean isJdk;
  final @Nullable DumpedClass parent;

  // Set once, by the ClassTable.
  DumpedField[] references = {};
  int fieldBytes;

  /** Whether this is {@code Thread} or a subclass. */
  final boolean isThread;

  DumpedClass(String name, boolean isJdk, @Nullable DumpedClass parent) {
    this.name = name;
    this.isJdk = isJdk;
    this.parent = parent;
    this.isThread = isA("java.lang.Thread");
  }

  CodeOwner owner() {
    return isJdk ? CodeOwner.JDK : CodeOwner.ofClass(name);
  }

  boolean isA(String type) {
    return name.equals(type) || (parent != null && parent.isA(type));
  }

  /** Leaves out the package, and the address that ends the name of a hidden class. */
  String simpleName() {
    int lambda = name.indexOf("$$Lambda");
    int hidden = name.indexOf('+');
    String named = name.substring(0, lambda >= 0 ? lambda : hidden >= 0 ? hidden : name.length());
    String simple = named.substring(named.lastIndexOf('.') + 1).replace('$', '.');
    return lambda >= 0 ? "a lambda of " + simple : simple;
  }
}
