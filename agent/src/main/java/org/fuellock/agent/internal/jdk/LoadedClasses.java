package org.fuellock.agent.internal.jdk;

import static java.util.Objects.requireNonNull;

import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fuellock.agent.internal.config.Feature;
import org.jspecify.annotations.Nullable;

/**
 * Finds loaded classes, and the threads that wait for another to initialise one (JVMS 5.5). Such a
 * thread is {@code RUNNABLE} to Java code. Only HotSpot's own thread dump shows its wait, in a line
 * from {@code javaVFrame::print_lock_info_on}.
 */
public final class LoadedClasses {
  private static final String PACKAGE = "com.sun.management.internal";

  /**
   * Matches the id in a thread's header, the line that shows its wait, or the blank line that ends
   * its entry. The name before the id is not parsed: it may have quotes and line breaks.
   */
  private static final String ID_OR_WAIT =
      "#(?<id>\\d{1,18}) (?:\\[\\d+\\] )?(?:daemon )?prio="
          + "|\\t- waiting on the Class initialization monitor for (?<type>[^\\r\\n]+)"
          + "|\\n\\r?\\n";

  /** A line has the number of a compilation, its tier, its state, the method and its addresses. */
  private static final String OPTIMISED = "(?m)^\\d+ 4 -?\\d+ (.+) \\[0x";

  private final Instrumentation instrumentation;

  public LoadedClasses(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  /** Returns class names by the ids of platform threads. This stops all threads for a moment. */
  public Map<Long, String> awaited() {
    Map<Long, String> awaited = new HashMap<>();
    try {
      Matcher match = Pattern.compile(ID_OR_WAIT).matcher(diagnosticCommand("Thread.print"));
      long thread = 0;
      while (match.find()) {
        if (match.group("id") != null) {
          thread = Long.parseLong(match.group("id"));
        } else if (match.group("type") != null) {
          awaited.putIfAbsent(thread, match.group("type"));
        } else {
          thread = 0;
        }
      }
    } catch (RuntimeException | LinkageError e) {
      Feature.CLASS_INIT.fail(e);
    }
    return awaited;
  }

  /**
   * Passes on each method for which the code cache has code of the optimising compiler, as in
   * {@code java.lang.String.length()I}. See {@code CodeCache::print_codelist} in HotSpot.
   */
  public void forEachOptimisedMethod(Consumer<String> action) {
    Matcher match = Pattern.compile(OPTIMISED).matcher(diagnosticCommand("Compiler.codelist"));
    while (match.find()) {
      action.accept(match.group(1));
    }
  }

  /** Returns the names of all that is above the loaded classes of this name. */
  public Set<String> supertypes(String name) {
    Set<String> names = new HashSet<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (type.getName().equals(name)) {
        addSupertypes(type, names);
      }
    }
    return names;
  }

  /** Returns the name of the loaded class that has this identity hash. */
  public @Nullable String withHash(int hash) {
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (System.identityHashCode(type) == hash) {
        return type.getName();
      }
    }
    return null;
  }

  /** Returns the file of a loaded class of this name, if one can be read. */
  public byte @Nullable [] classFile(String name) {
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (type.getName().equals(name)) {
        return ClassFileFinder.read(type);
      }
    }
    return null;
  }

  private static void addSupertypes(Class<?> type, Set<String> names) {
    Class<?> parent = type.getSuperclass();
    if (parent != null && names.add(parent.getName())) {
      addSupertypes(parent, names);
    }
    for (Class<?> implemented : type.getInterfaces()) {
      if (names.add(implemented.getName())) {
        addSupertypes(implemented, names);
      }
    }
  }

  /**
   * Goes round the platform's MBean server: starting that would also set up the program's logging.
   */
  private String diagnosticCommand(String name) {
    Class<?> type = JdkReflection.type(PACKAGE + ".DiagnosticCommandImpl");
    JdkReflection.open(instrumentation, type.getModule(), PACKAGE);
    Object command = JdkReflection.call(type, null, "getDiagnosticCommandMBean");
    return (String)
        requireNonNull(JdkReflection.call(type, command, "executeDiagnosticCommand", name));
  }
}
