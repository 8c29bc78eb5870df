package org.fuellock.agent.internal.startup;

import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.util.List;
import org.fuellock.agent.internal.config.AgentOptions;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.detect.HangDetector;
import org.fuellock.agent.internal.instrument.AgentTransformer;
import org.fuellock.agent.internal.instrument.HookClass;
import org.fuellock.agent.internal.jdk.JdkReflection;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.LoadedClasses;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.lockorder.LockOrderHandler;
import org.fuellock.agent.internal.loopanalysis.ReceiverAnalysis;
import org.fuellock.agent.internal.record.FuelMeter;
import org.fuellock.agent.internal.record.FuelUsage;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.fuellock.agent.internal.snapshot.CheckedWaitReader;
import org.fuellock.agent.internal.snapshot.Snapshotter;
import org.fuellock.agent.internal.testrunner.OpenTests;
import org.fuellock.agent.internal.watchdog.TestTimeoutHandler;
import org.fuellock.agent.internal.watchdog.Watchdog;
import org.fuellock.ghost.internal.Escapes;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.jspecify.annotations.Nullable;

/** Starts the agent. Bad input stops the JVM; a failure of the agent's own does not. */
public final class Startup {
  private static final List<String> OPENED =
      List.of(
          "java.lang",
          "java.lang.invoke",
          "java.net",
          "java.util.concurrent",
          "java.util.concurrent.locks",
          "jdk.internal.vm",
          "sun.nio.ch");

  private Startup() {}

  public static void start(@Nullable String arguments, Instrumentation instrumentation) {
    LiveOptions options;
    try {
      options = options(arguments);
      GhostRuntimeFinder.requireSameVersion(ClassLoader.getSystemClassLoader());
    } catch (IllegalArgumentException e) {
      refuse(e);
      return;
    }
    try {
      install(options, instrumentation);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      Feature.CORE.fail(e);
    }
    Feature.announceFailures(StandardError::print);
  }

  /** Stops the JVM. An exception out of premain would abort it, under a screenful of its own. */
  static void refuse(IllegalArgumentException badInput) {
    StandardError.print(String.valueOf(badInput.getMessage()));
    Runtime.getRuntime().halt(1);
  }

  private static LiveOptions options(@Nullable String arguments) {
    try {
      return new LiveOptions(arguments);
    } catch (ExceptionInInitializerError e) {
      // The ghost runtime has read its own properties.
      throw e.getCause() instanceof IllegalArgumentException refusal
          ? refusal
          : new IllegalArgumentException(e);
    }
  }

  private static void install(LiveOptions live, Instrumentation instrumentation)
      throws ReflectiveOperationException {
    // Once the program runs, a security manager may refuse this class its file descriptor.
    MethodHandles.lookup().ensureInitialized(StandardError.class);
    AgentOptions options = live.current();
    for (String name : OPENED) {
      JdkReflection.open(instrumentation, Object.class.getModule(), name);
    }
    if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
      throw new LinkageError(
          "the module java.management is missing; run with --add-modules jdk.management");
    }
    CheckedWaitReader checkedWaits = new CheckedWaitReader(instrumentation);
    Snapshotter snapshotter = new Snapshotter(checkedWaits, new LoadedClasses(instrumentation));
    OpenTests tests = new OpenTests();
    TestTimeoutHandler timeouts = new TestTimeoutHandler(snapshotter);
    ReceiverAnalysis receivers = new ReceiverAnalysis(instrumentation::getAllLoadedClasses);
    LockOrderHandler order = new LockOrderHandler(options);
    boolean meters = options.fuel() > 0;
    FuelMeter.begin(
        options.fuel(), options.fuel() == AgentOptions.MEASURE ? usagePrintedAtExit() : null);
    ThreadRegistry.begin();
    HandlerTable handlers = new HandlerTable(tests, timeouts, receivers, order, live);
    HookClass hookClass = new HookClass(handlers::of);
    new AgentTransformer(receivers, options.order() != OrderCheck.OFF, meters, options.excluded())
        .install(instrumentation);
    // With a transformer of the other kind, the JVM would copy each class file a second time.
    instrumentation.addTransformer(
        new GhostRuntimeFinder(checkedWaits), /* canRetransform= */ true);
    Runnable upkeep =
        () -> {
          order.removeCollected();
          live.refresh();
        };
    new Watchdog(live::current, snapshotter, new HangDetector(), tests, hookClass, upkeep).start();
  }

  private static FuelUsage usagePrintedAtExit() {
    FuelUsage usage = new FuelUsage();
    Runnable print = () -> StandardError.print(Escapes.line(usage.summary()));
    Runtime.getRuntime()
        .addShutdownHook(new Thread(JdkThreads.rootGroup(), print, "Fuellock Usage"));
    return usage;
  }
}
