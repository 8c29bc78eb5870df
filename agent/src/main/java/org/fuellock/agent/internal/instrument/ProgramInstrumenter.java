package org.fuellock.agent.internal.instrument;

import java.util.List;
import org.fuellock.agent.internal.loopanalysis.EffectAnalysis;
import org.fuellock.agent.internal.loopanalysis.MethodLoops;
import org.objectweb.asm.ClassReader;

/** Applies the call-site, monitor and loop instrumenters to one class of the program. */
final class ProgramInstrumenter extends ClassInstrumenter {
  private final ClassPrescan prescan;
  private final EffectAnalysis effects;
  private final ResourceInstrumenter resources;
  private final String type;
  private final boolean orders;
  private final boolean meters;

  ProgramInstrumenter(
      ClassReader reader, ClassLoader loader, boolean isUsers, boolean orders, boolean meters) {
    super(reader);
    this.resources = new ResourceInstrumenter(loader);
    this.prescan = new ClassPrescan(reader, isUsers ? resources : null);
    this.effects = new EffectAnalysis(loader, reader);
    this.type = reader.getClassName();
    this.orders = orders;
    this.meters = meters;
  }

  boolean isNeeded() {
    return meters
        || prescan.closes
        || !prescan.usingResources.isEmpty()
        || !prescan.calling.isEmpty()
        || !prescan.waiting.isEmpty()
        || (orders && !prescan.synchronizing.isEmpty());
  }

  @Override
  boolean concerns(String name, String descriptor) {
    String method = name + descriptor;
    return meters
        || isClose(method)
        || prescan.usingResources.contains(method)
        || prescan.calling.contains(method)
        || prescan.waiting.contains(method)
        || (orders && prescan.synchronizing.contains(method));
  }

  @Override
  void edit(MethodEditor editor) {
    String method = editor.method.name + editor.method.desc;
    // Loops are read before anything is put into them.
    MethodLoops loops = meters || prescan.waiting.contains(method) ? editor.loops() : null;
    List<MethodLoops.LoopSite> all = loops == null || !meters ? List.of() : loops.all();
    if (loops != null && prescan.waiting.contains(method)) {
      LoopInstrumenter.waits(
          editor, loops.waits(effects, UninitializedThis.lastFrame(editor.method) + 1));
    }
    if (prescan.usingResources.contains(method)) {
      resources.hookCalls(editor);
    }
    if (isClose(method)) {
      ResourceInstrumenter.hookClose(editor);
    }
    if (prescan.calling.contains(method)) {
      CallSiteInstrumenter.hook(editor);
    }
    if (orders && prescan.synchronizing.contains(method)) {
      MonitorInstrumenter.hook(editor, HookEvent.ENTERED);
    }
    if (meters) {
      LoopInstrumenter.fuel(editor, all, prescan.inheritsSleep ? type : null);
    }
  }

  private boolean isClose(String method) {
    return prescan.closes && method.equals(ResourceInstrumenter.CLOSE);
  }
}
