package org.fuellock.agent.internal.rewrite;

import java.util.List;
import org.objectweb.asm.ClassReader;

/** Hooks the monitors that one of the JDK's collections takes for its callers. */
final class CollectionEdit extends Edit {
  private static final List<String> TYPES =
      List.of(
          "java/util/Collections$Synchronized",
          "java/util/Hashtable",
          "java/util/Properties",
          "java/util/Stack",
          "java/util/Vector");

  private final Survey survey;

  CollectionEdit(ClassReader reader) {
    super(reader);
    this.survey = new Survey(reader);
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
    return survey.synchronizing.contains(name + descriptor);
  }

  @Override
  void edit(Body body) {
    String descriptor = body.method.desc;
    boolean callsBack =
        descriptor.contains("java/util/function/")
            || descriptor.contains("(Ljava/util/Comparator;");
    MonitorHooks.hook(body, callsBack ? Event.COLLECTION_CALLS_BACK : Event.COLLECTION_ENTERED);
  }
}
