package org.fuellock.agent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fuellock.programs.Hangs;
import org.fuellock.programs.Kit;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ChildProcess;
import org.junit.jupiter.api.Named;

/** A JVM to be started with the agent's jar, and the checks on what it prints. */
final class Launch {
  static final String JAR = System.getProperty("agent.jar");
  static final String AGENT = "-javaagent:" + JAR;
  static final String HANG_REPORT = "fuellock: org.fuellock.ghost.ProgressViolation: ";

  /** The class path of these tests, less the agent's own classes. */
  static final String CLASS_PATH =
      Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
          .filter(
              entry ->
                  !entry.equals(JAR)
                      && !Path.of(entry).equals(Path.of(JAR).resolveSibling("classes")))
          .collect(Collectors.joining(File.pathSeparator));

  private Launch() {}

  /** Runs a program of {@link Kit} under the agent. */
  static ChildJvm program(List<String> options, String... args) throws Exception {
    return java(
        List.of(AGENT, "-cp", CLASS_PATH), options, List.of(Kit.class.getName()), List.of(args));
  }

  @SafeVarargs
  static ChildJvm java(List<String>... parts) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(ChildProcess.JAVA);
    // Short runs are cheaper so.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    for (List<String> part : parts) {
      command.addAll(part);
    }
    return ChildJvm.run(command);
  }

  static Stream<Named<Method>> programs(Class<?> type, Predicate<Method> wanted) {
    return Stream.of(type.getDeclaredMethods())
        .filter(wanted)
        .map(method -> Named.of(method.getName(), method));
  }

  static Stream<Named<Method>> hangs(Class<?> type) {
    return programs(type, method -> method.isAnnotationPresent(Hangs.class));
  }

  static String nameOf(Method method) {
    return method.getDeclaringClass().getSimpleName() + "." + method.getName();
  }

  static void assertAsAnnotated(Method hang, String report) {
    Hangs expected = hang.getAnnotation(Hangs.class);
    assertFirstLine(expected.value(), report);
    for (String part : expected.shows()) {
      assertShows(part, report);
    }
    assertShows("\nWhat to do: ", report);
  }

  static String jacoco(Path output) {
    return "-javaagent:"
        + tool("jacoco.jar")
        + "=includes=org.fuellock.programs.*,destfile="
        + output;
  }

  static String tool(String name) {
    return Path.of(System.getProperty("agent.tools"), name).toString();
  }

  static String locationOf(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }

  /** Asserts that the JVM halted on exactly one hang report, and returns it. */
  static String hangReport(ChildJvm jvm) {
    assertEquals(70, jvm.exitCode(), jvm::err);
    assertEquals(1, count(jvm.err(), HANG_REPORT), jvm::err);
    assertFalse(jvm.err().contains("a part of the agent failed"), jvm::err);
    return jvm.err().substring(jvm.err().indexOf(HANG_REPORT) + HANG_REPORT.length());
  }

  static void assertUndisturbed(ChildJvm jvm) {
    assertEquals("", jvm.assertSucceeded().err());
  }

  /** A star in the pattern stands for any text within a line. */
  static void assertShows(String pattern, String text) {
    assertTrue(glob(pattern).matcher(text).find(), () -> "no \"" + pattern + "\" in:\n" + text);
  }

  /** Returns the first line, less the last sentence if that only cites where the threads wait. */
  static String headline(String report) {
    return report.lines().findFirst().orElse("").replaceFirst("(?<=\\.) See \\S+\\(.*\\)\\.$", "");
  }

  static void assertFirstLine(String pattern, String text) {
    assertTrue(
        glob(pattern).matcher(text.lines().findFirst().orElse("")).matches()
            || glob(pattern).matcher(headline(text)).matches(),
        () -> "not \"" + pattern + "\":\n" + text);
  }

  static long count(String text, String part) {
    return text.lines().filter(line -> line.contains(part)).count();
  }

  static Pattern glob(String pattern) {
    return Pattern.compile(Pattern.quote(pattern).replace("*", "\\E.*\\Q"));
  }
}
