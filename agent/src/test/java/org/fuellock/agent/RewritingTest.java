package org.fuellock.agent;

import static java.util.stream.Collectors.joining;
import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.CLASS_PATH;
import static org.fuellock.agent.Launch.assertFirstLine;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.assertUndisturbed;
import static org.fuellock.agent.Launch.hangReport;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.fuellock.programs.Linker;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which classes are rewritten, and that the JVM's verifier accepts them afterwards. */
@Slow
class RewritingTest {
  private static final String FUEL = "-Dfuellock.fuel=100000";
  private static final String MEMBERS =
      """
      static volatile boolean ready;
      static final java.util.concurrent.atomic.AtomicInteger NEXT = null;
      static final java.util.concurrent.locks.Lock LOCK = null;
      static final java.util.concurrent.Future<?> FUTURE = null;
      static int next(int state) { return NEXT.incrementAndGet(); }
      """;

  private static final List<String> LOOPS =
      List.of(
          "while (!ready) {}",
          "int seen; do { seen = NEXT.get(); } while (!NEXT.compareAndSet(seen, seen + 1));",
          "while (!LOCK.tryLock()) { Thread.yield(); } new Object(); LOCK.unlock();",
          "while (!ready) {} new StringBuilder(ready ? \"a\" : \"b\");",
          "while (true) { synchronized (LOCK) { if (ready) break; } }",
          "synchronized (LOCK) { while (!ready) { try { LOCK.wait(5); } catch (Exception e) { break; } } }",
          "while (true) { LOCK.lock(); try { if (ready) break; } finally { LOCK.unlock(); } }",
          "while (true) { try { FUTURE.get(1, null); break; }"
              + " catch (java.util.concurrent.TimeoutException e) {} catch (Exception e) { break; } }",
          "out: while (true) { while (!ready) { if (NEXT.get() > 0) break out; } Thread.yield(); }",
          "java.util.function.BooleanSupplier done = () -> ready; while (!done.getAsBoolean()) {}",
          "long sum = 0; int[] all = {1}; for (int i = 0; i < all.length; i++) { sum += all[i]; }");

  /** Members of a class {@code C extends Exception}, with the release that each needs. */
  private static final Map<String, Integer> PLACES =
      Map.ofEntries(
          Map.entry("static { %s }", 8),
          Map.entry("{ %s }", 8),
          Map.entry("C(long a, double b) { this(a > b); %s } C(boolean c) {}", 8),
          Map.entry("synchronized long run(long a) { %s return a; }", 8),
          Map.entry("static synchronized void run() { try { %s } finally { next(0); } }", 8),
          Map.entry("Runnable task = () -> { %s };", 8),
          Map.entry("C(int a) { super(switch (a) { default -> { %s yield \"\"; } }); }", 14),
          Map.entry(
              "C(int a) { this(a, switch (a) { default -> { %s yield 1L; } }); while (!ready) {} }"
                  + " C(int a, long b) {}",
              14),
          Map.entry(
              "Object run(int a) { return new Error(switch (a) { default -> { %s yield \"\"; } }); }",
              14),
          Map.entry("int run(int a) { return a + switch (0) { default -> { %s yield 1; } }; }", 14),
          Map.entry("int early; C() { early = 1; { %s } super(); while (!ready) {} }", 25));

  @TempDir Path folder;

  static IntStream releases() {
    return NoHarmTest.releases();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyLoopInEveryPlacePassesTheVerifier(int release) throws Exception {
    List<String> members =
        PLACES.keySet().stream()
            .filter(place -> PLACES.get(place) <= release)
            .flatMap(place -> LOOPS.stream().map(place::formatted))
            .toList();
    compile(
        release,
        IntStream.range(0, members.size())
            .mapToObj(
                i ->
                    "static class C%d extends Exception { %s }\n"
                        .formatted(i, members.get(i).replace("C(", "C" + i + "(")))
            .collect(joining()));

    // javac itself makes code that the verifier refuses, for some of these.
    String plain = link(List.of()).out().lines().reduce((a, b) -> b).orElseThrow();
    for (List<String> options : List.of(List.of(AGENT), List.of(AGENT, FUEL))) {
      ChildJvm jvm = link(options);
      assertUndisturbed(jvm);
      assertShows(plain, jvm.out());
    }
    assertShows("of " + (members.size() + 1) + " classes", plain);
  }

  /** At this size, work that grows faster than the method takes minutes. */
  @Test
  void aBusyWaitIsFoundInAMethodOfThousandsOfCases() throws Exception {
    String cases =
        IntStream.range(1, 4000)
            .mapToObj(i -> "case " + i + ": state = next(" + i + "); break;\n")
            .collect(joining());
    compile(
        17,
        "public static void main(String[] args) { int state = 0; while (state >= 0) { switch (state) {"
            + (cases + "default: while (!ready) { Thread.yield(); } state = -1; } } }"));

    assertFirstLine(
        "Standstill: thread \"main\" polls Sample.ready *",
        hangReport(Launch.java(List.of(AGENT, "-cp", folder.toString(), "Sample"))));
  }

  /** Its jumps are too long for 16 bits, both forwards and back (JVMS 6.5, goto_w). */
  @Test
  void aStateMachineWithWideJumpsIsRewritten() throws Exception {
    String cases =
        IntStream.range(0, 4000)
            .mapToObj(i -> "case " + i + ": state = same(" + i + "); break;\n")
            .collect(joining());
    compile(
        17,
        "static int same(int state) { return state; }"
            + "static void run(int state) { while (state >= 0) { switch (state) {"
            + (cases + "default: return; } } }"));

    assertUndisturbed(link(List.of(AGENT)));
  }

  @Test
  void classesThatAreTooLargeRunAsTheyWereAndThatIsSaidOnce() throws Exception {
    String full = " { void run() { " + "LOCK.lock();".repeat(8000) + " } }\n";
    compile(17, "static class First" + full + "static class Second" + full);

    ChildJvm jvm = link(List.of(AGENT));

    assertShows("verified 3 of 3", jvm.out());
    assertEquals(1, jvm.err().lines().count(), jvm::err);
    assertFirstLine(
        "fuellock: the class Sample$First could not be rewritten*too large*", jvm.err());
    assertUndisturbed(link(List.of(AGENT, "-Dfuellock.exclude=Sample")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "org.fuellock.programs.Endless",
        "org.fuellock",
        "com.shop,org.fuellock.programs.*"
      })
  void anExcludedClassBurnsNoFuel(String names) throws Exception {
    ChildJvm jvm = program(List.of(FUEL, "-Dfuellock.exclude=" + names), "Endless.sleepsPastIt");
    assertShows("went on", jvm.assertSucceeded().out());
  }

  @Test
  void theJdksCompilerBurnsNoFuel() throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Hello.java"),
            "class Hello { public static void main(String[] args) {} }");

    assertUndisturbed(Launch.java(List.of(AGENT, "-Dfuellock.fuel=10", source.toString())));
  }

  private ChildJvm link(List<String> options) throws Exception {
    return Launch.java(
        options, List.of("-cp", CLASS_PATH, Linker.class.getName(), folder.toString()));
  }

  private void compile(int release, String members) throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Sample.java"), "public class Sample {\n" + MEMBERS + members + "}");
    String[] args = {"--release", "" + release, "-nowarn", "-proc:none", source.toString()};
    assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, args));
  }
}
