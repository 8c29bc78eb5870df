package org.fuellock.agent.internal.instrument;

import java.util.List;
import org.objectweb.asm.ClassReader;

/** Inserts monitor hooks into the JDK's synchronized collections, which lock for their callers. */
final class CollectionInstrumenter extends ClassInstrumenter {
  private static final List<String> TYPES =
      List.of(
          "java/util/Collections$Synchronized",
          "java/util/Hashtable",
          "java/util/Properties",
          "java/util/Stack",
          "java/util/Vector");

  private final ClassPrescan prescan;

  CollectionInstrumenter(ClassReader reader) {
    super(reader);
    this.prescan = new ClassPrescan(reader);
  }

  static boolean isFor(String type) {
    for (String prefix : TYPES) {
      if (type.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  @Override
  boolean concerns(String name, String descriptor) {
    return prescan.synchronizing.contains(name + descriptor);
  }

  @Override
  void edit(MethodEditor editor) {
    String descriptor = editor.method.desc;
    boolean callsBack =
        descriptor.contains("java/util/function/")
            || descriptor.contains("(Ljava/util/Comparator;");
    MonitorInstrumenter.hook(
        editor, callsBack ? HookEvent.COLLECTION_CALLS_BACK : HookEvent.COLLECTION_ENTERED);
  }
}
