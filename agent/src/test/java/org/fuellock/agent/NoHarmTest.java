package org.fuellock.agent;

import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.CLASS_PATH;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.assertUndisturbed;
import static org.fuellock.agent.Launch.count;
import static org.fuellock.agent.Launch.hangReport;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.fuellock.ghost.Ghost;
import org.fuellock.programs.Kit;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;

/** The agent beside other agents, in other loaders and modules, and when it fails itself. */
@Slow
class NoHarmTest {
  private static final String SITE = "still holds ReentrantLock*, taken\n*";
  private static final String LEAK =
      """
      package leak;
      public class Leak%d implements Runnable {
        static final java.util.concurrent.locks.Lock LOCK = new java.util.concurrent.locks.ReentrantLock();
        public void run() {
          try {
            LOCK.tryLock(1, java.util.concurrent.TimeUnit.DAYS);
          } catch (InterruptedException e) {
            throw new IllegalStateException(e);
          }
        }
        public static void main(String[] args) throws Exception {
          Thread thread = new Thread(new Leak%<d());
          thread.start();
          thread.join();
          LOCK.lock();
        }
      }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void besideJacocoAndMockito(boolean first) throws Exception {
    List<String> agents =
        new ArrayList<>(
            List.of(AGENT, jacoco("unused"), "-javaagent:" + Launch.locationOf(Mockito.class)));
    if (!first) {
      Collections.reverse(agents);
    }

    ChildJvm jvm =
        Launch.java(
            agents, List.of("-cp", CLASS_PATH, Kit.class.getName(), "Odd.mocksAndThenHangs"));

    assertShows(SITE + "Deadlocks.lambda$holderDies", hangReport(jvm));
  }

  /** A report is lost if JaCoCo saw other bytes than those of the class file. */
  @Test
  void jacocoSeesClassesAsTheyWere() throws Exception {
    List<String> run =
        List.of("-cp", CLASS_PATH, Kit.class.getName(), "Correct.oppositeOrdersThatCannotMeet");
    assertUndisturbed(Launch.java(List.of(jacoco("plain")), run));
    assertUndisturbed(Launch.java(List.of(AGENT, jacoco("watched")), run));

    assertEquals(checksum("plain"), checksum("watched"));
  }

  @Test
  void inALoaderThatSeesNothingOfTheClassPath() throws Exception {
    assertShows(
        "holds lock \"stock\"", hangReport(program(List.of(), "Odd.hangsInALoaderOfItsOwn")));
  }

  @Test
  void hooksCallNothingOfTheProgramAndKeepNothingAlive() throws Exception {
    assertUndisturbed(program(List.of(), "Odd.pluginIsUnloaded"));
  }

  @Test
  void theRewrittenJdkPassesTheVerifier() throws Exception {
    hangReport(program(List.of("-Xverify:all"), "Deadlocks.starvationThroughAStage"));
  }

  @Test
  void aBusyWaitIsSeenThroughJacocosProbes() throws Exception {
    ChildJvm jvm = program(List.of(jacoco("spun")), "Spins.heirOfTheLockForgetsIt");
    assertShows("keeps trying to take HomeMadeLock.held", hangReport(jvm));
  }

  /** A hook in the wrong place costs no error, only a method that is interpreted for ever. */
  @Test
  void bothCompilersTakeAMethodWithEveryHook() throws Exception {
    List<String> options =
        List.of(
            "-Dfuellock.fuel=1000000000",
            "-XX:TieredStopAtLevel=4",
            "-Xbatch",
            "-XX:+PrintCompilation",
            "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=compileonly,*Hot::*");
    String log = program(options, "Hot.run").assertSucceeded().out();
    assertShows(" 3       org.fuellock.programs.Hot::locksAndLoops", log);
    assertShows(" 4       org.fuellock.programs.Hot::locksAndLoops", log);
    assertEquals(0, count(log, "COMPILE SKIPPED"), log);
  }

  @Test
  void aProgramMayOverflowItsStackInAHook() throws Exception {
    assertUndisturbed(program(List.of("-Dfuellock.fuel=1000000000"), "Odd.overflowsItsStack"));
  }

  @Test
  void onTheModulePath() throws Exception {
    compile(17, Files.writeString(folder.resolve("module-info.java"), "module leak {}").toString());

    assertShows(
        SITE + "leak.Leak17.run(Leak17.java:6)",
        hangReport(Launch.java(List.of(AGENT, "-p", folder.toString(), "-m", "leak/leak.Leak17"))));
  }

  @Test
  void withFuellockOnTheModulePath() throws Exception {
    List<String> module =
        List.of("-p", Launch.locationOf(Ghost.class), "--add-modules", "org.fuellock.ghost");

    assertShows(
        "signal \"loaded\", owed by", hangReport(program(module, "Deadlocks.signalAndMonitor")));
  }

  static IntStream releases() {
    return IntStream.of(8, 11, 17, 21, 25)
        .filter(release -> release <= Runtime.version().feature());
  }

  @ParameterizedTest
  @MethodSource("releases")
  void withClassFilesOf(int release) throws Exception {
    compile(release);

    assertShows(
        "still holds ReentrantLock Leak" + release + ".LOCK, taken\n*leak.Leak" + release + ".run(",
        hangReport(Launch.java(List.of(AGENT, "-cp", folder.toString(), "leak.Leak" + release))));
  }

  @Test
  void aFailureIsPrintedOnceAndTheRestGoesOn() throws Exception {
    ChildJvm jvm = program(List.of(), "Odd.breaksAHookAndHangs");

    assertEquals(70, jvm.exitCode(), jvm::err);
    assertEquals(1, count(jvm.err(), "broken hook"), jvm::err);
    assertShows("a part of the agent failed. Reports will name fewer places.", jvm.err());
    assertShows("while it holds the read lock", jvm.err());
  }

  @Test
  void theJarShowsTheProgramOnlyItsOwnPackage() throws Exception {
    try (JarFile jar = new JarFile(Launch.JAR)) {
      Stream<String> classes =
          jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class"));
      assertEquals(
          List.of(),
          classes
              .filter(
                  name ->
                      !name.startsWith("org/fuellock/agent/")
                          && !name.startsWith("META-INF/runtime/"))
              .toList());
    }
  }

  private void compile(int release, String... more) throws Exception {
    Path source =
        Files.writeString(folder.resolve("Leak" + release + ".java"), LEAK.formatted(release));
    List<String> args =
        new ArrayList<>(
            List.of(
                "--release",
                "" + release,
                "-Xlint:-options",
                "-proc:none",
                "-cp",
                "",
                "-d",
                folder.toString(),
                source.toString()));
    args.addAll(List.of(more));
    assertEquals(
        0, ToolProvider.getSystemJavaCompiler().run(null, null, null, args.toArray(String[]::new)));
  }

  private String jacoco(String file) {
    return Launch.jacoco(folder.resolve(file));
  }

  /** In the file, the checksum of a class comes before the length and the text of its name. */
  private String checksum(String file) throws Exception {
    String data = Files.readString(folder.resolve(file), StandardCharsets.ISO_8859_1);
    int name = data.indexOf("org/fuellock/programs/Correct");
    return data.substring(name - 10, name - 2);
  }
}
