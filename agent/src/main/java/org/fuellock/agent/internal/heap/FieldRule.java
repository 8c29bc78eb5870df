package org.fuellock.agent.internal.heap;

import org.fuellock.agent.internal.jdk.CodeOwner;

/**
 * Whether the search follows a field. This is the whole list of the references that it cuts, each
 * with the reason why no program ends a wait through it. Weak and soft references are followed.
 */
enum FieldRule {
  FOLLOW,
  CUT,

  /**
   * A field that the JDK declares in a thread, such as its task or what it is parked on. Holding a
   * started thread does not give access to these, so they count only if that thread can run.
   */
  THREAD_STATE,

  /** A thread's locals, which are the program's even on a thread of the test runner. */
  THREAD_LOCALS,

  /**
   * A field of a build tool or of a test runner's engine. They keep records of every test, and use
   * them only between tests: see {@link ReachSearch#fromRunnersAndTools}.
   */
  RUNNERS,

  /** {@code Reference.referent}: see {@link #followsReferent}. */
  REFERENT,

  /** What a {@code Cleaner} is to run: see {@link #followsCleanUp}. */
  CLEAN_UP;

  private static final String GHOST_THREAD = "org.fuellock.ghost.internal.state.ThreadState";

  static FieldRule of(DumpedClass declarer, String field) {
    if (declarer.name.equals(GHOST_THREAD) && field.equals("javaThread")) {
      return CUT; // Checked mode lists its threads, and interrupts one only after a failure.
    } else if (!declarer.isJdk) {
      return isAgents(declarer) ? CUT : isRunners(declarer) ? RUNNERS : FOLLOW;
    } else if (declarer.isThread) {
      boolean isLocal = field.endsWith("hreadLocals") || field.equals("scopedValueBindings");
      return isLocal ? THREAD_LOCALS : THREAD_STATE;
    }
    return switch (declarer.name) {
      // Every thread reaches its group, and before JDK 19 the groups reach every thread.
      case "java.lang.ThreadGroup" -> CUT;
      // Every thread has a loader, whose own fields only keep the program's classes loaded.
      case "java.lang.ClassLoader" -> CUT;
      // The JVM holds each agent's transformers, and calls them only to load a class.
      case "sun.instrument.InstrumentationImpl" -> CUT;
      case "java.lang.ref.Reference" -> field.equals("referent") ? REFERENT : FOLLOW;
      case "jdk.internal.ref.CleanerImpl$PhantomCleanableRef" -> CLEAN_UP;
      default -> FOLLOW;
    };
  }

  /** The JDK lists all virtual threads and pools for the sake of thread dumps (JEP 444). */
  static boolean followsStaticFieldsOf(DumpedClass type) {
    return type.isJdk
        ? !type.name.startsWith("jdk.internal.vm.ThreadContainers")
        : !isAgents(type) && !isRunners(type);
  }

  /**
   * Nobody can read the referent of a phantom reference. And a library's own subclass of {@code
   * WeakReference} to a thread, under a static field, is the key of a table of per-thread values:
   * every thread that has ever called that library is in it.
   */
  static boolean followsReferent(DumpedClass reference, DumpedClass referent, boolean isStatic) {
    if (reference.isA("java.lang.ref.FinalReference")) {
      return followsCleanUp(referent);
    }
    boolean isKey = isStatic && referent.isThread && !reference.isJdk;
    return !isKey && !reference.isA("java.lang.ref.PhantomReference");
  }

  /** The JDK shuts down a single-thread executor or a timer that was lost. That ends no task. */
  static boolean followsCleanUp(DumpedClass action) {
    return !action.name.startsWith("java.util.concurrent.Executors$")
        && !action.name.startsWith("java.util.Timer$");
  }

  private static boolean isAgents(DumpedClass type) {
    return type.name.startsWith("org.fuellock.agent.internal.");
  }

  private static boolean isRunners(DumpedClass type) {
    CodeOwner owner = type.owner();
    return owner == CodeOwner.TOOL || (owner == CodeOwner.RUNNER && CodeOwner.isEngine(type.name));
  }
}
