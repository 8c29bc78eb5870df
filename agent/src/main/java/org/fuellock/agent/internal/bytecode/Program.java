package org.fuellock.agent.internal.bytecode;

import org.objectweb.asm.ClassReader;

/** The code around a class that is being loaded, for as long as that takes. */
public final class Program {
  private final ClassLoader loader;
  private final Effects effects;

  public Program(ClassLoader loader, ClassReader loading) {
    this.loader = loader;
    this.effects = new Effects(new ClassFiles(loader, loading));
  }

  ClassLoader loader() {
    return loader;
  }

  Effects effects() {
    return effects;
  }
}
