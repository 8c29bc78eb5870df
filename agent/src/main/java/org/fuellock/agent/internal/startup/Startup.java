package org.fuellock.agent.internal.startup;

import java.lang.instrument.Instrumentation;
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
import org.fuellock.agent.internal.testrunner.JUnitHandler;
import org.fuellock.agent.internal.watchdog.TestTimeoutHandler;
import org.fuellock.agent.internal.watchdog.Watchdog;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.jspecify.annotations.Nullable;

/** Starts the agent. Bad input stops the JVM; a failure of the agent's own does not. */
public final class Startup {
  private static final List<String> OPENED =
      List.of(
          "java.lang",
          "java.lang.invoke",
          "java.util.concurrent",
          "java.util.concurrent.locks",
          "jdk.internal.vm");

  private Startup() {}

  public static void start(@Nullable String arguments, Instrumentation instrumentation) {
    AgentOptions options;
    try {
      options = options(arguments);
      GhostRuntimeFinder.requireSameVersion(ClassLoader.getSystemClassLoader());
    } catch (IllegalArgumentException e) {
      // An exception out of premain would abort the JVM, under a screenful of its own.
      StandardError.print("fuellock: " + e.getMessage());
      Runtime.getRuntime().halt(1);
      return;
    }
    try {
      install(options, instrumentation);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      Feature.CORE.fail(e);
    }
    Feature.announceFailures(StandardError::print);
  }

  private static AgentOptions options(@Nullable String arguments) {
    if (arguments != null && !arguments.isEmpty()) {
      throw new IllegalArgumentException(
          "the agent takes no options, but was given \""
              + arguments
              + "\"; use system properties, such as -Dfuellock.hang=report");
    }
    System.getProperties().putIfAbsent("fuellock.ghost", "true");
    try {
      return AgentOptions.of(System.getProperties());
    } catch (ExceptionInInitializerError e) {
      // The ghost runtime has read its own properties.
      throw e.getCause() instanceof IllegalArgumentException refusal
          ? refusal
          : new IllegalArgumentException(e);
    }
  }

  private static void install(AgentOptions options, Instrumentation instrumentation)
      throws ReflectiveOperationException {
    for (String name : OPENED) {
      JdkReflection.open(instrumentation, Object.class.getModule(), name);
    }
    if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
      throw new LinkageError(
          "the module java.management is missing; run with --add-modules jdk.management");
    }
    CheckedWaitReader checkedWaits = new CheckedWaitReader(instrumentation);
    Snapshotter snapshotter = new Snapshotter(checkedWaits, new LoadedClasses(instrumentation));
    JUnitHandler tests = new JUnitHandler();
    TestTimeoutHandler timeouts = new TestTimeoutHandler(snapshotter);
    ReceiverAnalysis receivers = new ReceiverAnalysis(instrumentation::getAllLoadedClasses);
    LockOrderHandler order = new LockOrderHandler(options);
    boolean meters = options.fuel() > 0;
    FuelMeter.begin(
        options.fuel(), options.fuel() == AgentOptions.MEASURE ? usagePrintedAtExit() : null);
    ThreadRegistry.begin();
    HandlerTable handlers = new HandlerTable(tests, timeouts, receivers, order, options);
    HookClass hookClass = new HookClass(handlers::of);
    new AgentTransformer(receivers, options.order() != OrderCheck.OFF, meters, options.excluded())
        .install(instrumentation);
    instrumentation.addTransformer(new GhostRuntimeFinder(checkedWaits));
    new Watchdog(
            options,
            snapshotter,
            new HangDetector(receivers),
            tests,
            hookClass,
            order::removeCollected)
        .start();
  }

  private static FuelUsage usagePrintedAtExit() {
    FuelUsage usage = new FuelUsage();
    Runnable print = () -> StandardError.print("fuellock: " + usage.summary());
    Runtime.getRuntime()
        .addShutdownHook(new Thread(JdkThreads.rootGroup(), print, "Fuellock Usage"));
    return usage;
  }
}
