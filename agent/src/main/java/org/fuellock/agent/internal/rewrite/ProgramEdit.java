package org.fuellock.agent.internal.rewrite;

import java.util.List;
import org.fuellock.agent.internal.bytecode.Loops;
import org.fuellock.agent.internal.bytecode.Program;
import org.objectweb.asm.ClassReader;

/** Puts all the hooks into one class of the program. */
final class ProgramEdit extends Edit {
  private final Survey survey;
  private final Program program;
  private final String type;
  private final boolean orders;
  private final boolean meters;

  ProgramEdit(ClassReader reader, ClassLoader loader, boolean orders, boolean meters) {
    super(reader);
    this.survey = new Survey(reader);
    this.program = new Program(loader, reader);
    this.type = reader.getClassName();
    this.orders = orders;
    this.meters = meters;
  }

  boolean isNeeded() {
    return meters
        || !survey.calling.isEmpty()
        || !survey.waiting.isEmpty()
        || (orders && !survey.synchronizing.isEmpty());
  }

  @Override
  boolean concerns(String name, String descriptor) {
    String method = name + descriptor;
    return meters
        || survey.calling.contains(method)
        || survey.waiting.contains(method)
        || (orders && survey.synchronizing.contains(method));
  }

  @Override
  void edit(Body body) {
    String method = body.method.name + body.method.desc;
    // Loops are read before anything is put into them.
    Loops loops = meters || survey.waiting.contains(method) ? body.loops() : null;
    List<Loops.Any> all = loops == null || !meters ? List.of() : loops.all();
    LoopHooks.waits(
        body, loops == null || !survey.waiting.contains(method) ? List.of() : loops.waits(program));
    if (survey.calling.contains(method)) {
      CallSites.hook(body);
    }
    if (orders && survey.synchronizing.contains(method)) {
      MonitorHooks.hook(body, Event.ENTERED);
    }
    if (meters) {
      LoopHooks.fuel(body, all, survey.inheritsSleep ? type : null);
    }
  }
}
