package org.fuellock.agent.internal.start;

import java.lang.instrument.Instrumentation;
import java.util.List;
import org.fuellock.agent.internal.bytecode.Receivers;
import org.fuellock.agent.internal.jdk.Classes;
import org.fuellock.agent.internal.jdk.Console;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.jdk.Peek;
import org.fuellock.agent.internal.jdk.Threads;
import org.fuellock.agent.internal.judge.Judge;
import org.fuellock.agent.internal.junit.Tests;
import org.fuellock.agent.internal.look.CheckedCode;
import org.fuellock.agent.internal.look.Sweeper;
import org.fuellock.agent.internal.order.OrderHooks;
import org.fuellock.agent.internal.rewrite.Bridge;
import org.fuellock.agent.internal.rewrite.Rewriter;
import org.fuellock.agent.internal.trail.Meter;
import org.fuellock.agent.internal.trail.Trails;
import org.fuellock.agent.internal.trail.Usage;
import org.fuellock.agent.internal.watch.Options;
import org.fuellock.agent.internal.watch.Timeouts;
import org.fuellock.agent.internal.watch.Watcher;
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
    Options options;
    try {
      options = options(arguments);
      Runtimes.requireSameVersion(ClassLoader.getSystemClassLoader());
    } catch (IllegalArgumentException e) {
      // An exception out of premain would abort the JVM, under a screenful of its own.
      Console.print("fuellock: " + e.getMessage());
      Runtime.getRuntime().halt(1);
      return;
    }
    try {
      install(options, instrumentation);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      Part.CORE.fail(e);
    }
    Part.announceFailures();
  }

  private static Options options(@Nullable String arguments) {
    if (arguments != null && !arguments.isEmpty()) {
      throw new IllegalArgumentException(
          "the agent takes no options, but was given \""
              + arguments
              + "\"; use system properties, such as -Dfuellock.hang=report");
    }
    System.getProperties().putIfAbsent("fuellock.ghost", "true");
    try {
      return Options.of(System.getProperties());
    } catch (ExceptionInInitializerError e) {
      // The ghost runtime has read its own properties.
      throw e.getCause() instanceof IllegalArgumentException refusal
          ? refusal
          : new IllegalArgumentException(e);
    }
  }

  private static void install(Options options, Instrumentation instrumentation)
      throws ReflectiveOperationException {
    for (String name : OPENED) {
      Peek.open(instrumentation, Object.class.getModule(), name);
    }
    if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
      throw new LinkageError(
          "the module java.management is missing; run with --add-modules jdk.management");
    }
    CheckedCode checkedCode = new CheckedCode(instrumentation);
    Sweeper sweeper = new Sweeper(checkedCode, new Classes(instrumentation));
    Tests tests = new Tests();
    Timeouts timeouts = new Timeouts(sweeper);
    Receivers receivers = new Receivers(instrumentation::getAllLoadedClasses);
    OrderHooks order = new OrderHooks(options);
    boolean meters = options.fuel() > 0;
    Meter.begin(options.fuel(), options.fuel() == Options.MEASURE ? usagePrintedAtExit() : null);
    Trails.begin();
    Handlers handlers = new Handlers(tests, timeouts, receivers, order, options);
    Bridge bridge = new Bridge(handlers::of);
    new Rewriter(receivers, options.order() != OrderCheck.OFF, meters).install(instrumentation);
    instrumentation.addTransformer(new Runtimes(checkedCode));
    new Watcher(options, sweeper, new Judge(receivers), tests, bridge, order::tidy).start();
  }

  private static Usage usagePrintedAtExit() {
    Usage usage = new Usage();
    Runnable print = () -> Console.print("fuellock: " + usage.summary());
    Runtime.getRuntime().addShutdownHook(new Thread(Threads.rootGroup(), print, "Fuellock Usage"));
    return usage;
  }
}
