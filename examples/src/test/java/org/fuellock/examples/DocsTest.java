package org.fuellock.examples;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fuellock.examples.detectors.DetectorTable;
import org.fuellock.examples.detectors.Hang;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.testing.CheckedOnly;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Keeps the manual true. Every Java block follows {@code <!-- source: FILE -->} and is an excerpt
 * of that file, which the build compiles and runs. A block after {@code <!-- output: NAME -->} is
 * printed by that example, which may be one that runs under the agent.
 */
@CheckedOnly
class DocsTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern BLOCK =
      Pattern.compile("(?sm)(?:<!-- (source|output): (\\S+) -->\\s*)?^```(\\w*)\\n(.*?)^```");
  private static final Pattern TABLE =
      Pattern.compile("<!-- table: detectors -->\\s*((?:\\|.*\\n)+)");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:|#)([^)#]+)");

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
      List<Path> pages = docs.filter(path -> path.toString().endsWith(".md")).sorted().toList();
      return Stream.concat(Stream.of(ROOT.resolve("README.md")), pages.stream());
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void codeAndOutputAreReal(Path page) throws Exception {
    for (Matcher block = BLOCK.matcher(Files.readString(page)); block.find(); ) {
      String shown = block.group(4);
      if (block.group(3).equals("java")) {
        assertNotNull(block.group(1), () -> "no source is named for:\n" + shown);
      }
      if ("source".equals(block.group(1))) {
        assertShows(shown, Files.readString(ROOT.resolve(block.group(2))));
      } else if ("output".equals(block.group(1)) && Hang.named(block.group(2)).isEmpty()) {
        assertShows(
            shown, ChildJvm.run(List.of("-Dfuellock.ghost"), Main.class, block.group(2)).out());
      }
    }
  }

  @NeedsAgent
  @ParameterizedTest
  @MethodSource("pages")
  void theAgentsReportsAreReal(Path page) throws Exception {
    for (Matcher block = BLOCK.matcher(Files.readString(page)); block.find(); ) {
      if ("output".equals(block.group(1)) && Hang.named(block.group(2)).isPresent()) {
        List<String> options = List.of("-Dagent.jar=" + System.getProperty("agent.jar"));
        assertShows(
            block.group(4),
            ChildJvm.run(options, Main.class, block.group(2)).assertSucceeded().out());
      }
    }
  }

  @Slow
  @NeedsAgent
  @Test
  @Timeout(180)
  void theTableOfDetectorsIsReal() throws Exception {
    Matcher table = TABLE.matcher(Files.readString(ROOT.resolve("docs/agent.md")));

    assertTrue(table.find(), "docs/agent.md has no table of detectors");
    assertEquals(DetectorTable.measure(), table.group(1));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    List<String> broken =
        LINK.matcher(Files.readString(page))
            .results()
            .map(link -> link.group(1))
            .filter(target -> !Files.exists(page.resolveSibling(target)))
            .toList();

    assertEquals(List.of(), broken);
  }

  @Test
  void everyKindOfViolationIsExplained() throws IOException {
    String page = Files.readString(ROOT.resolve("docs/violations.md"));
    for (ProgressViolation.Kind kind : ProgressViolation.Kind.values()) {
      assertTrue(page.contains("`" + kind + "`"), kind::toString);
    }
  }

  private static void assertShows(String shown, String real) {
    assertTrue(flat(real).contains(flat(shown)), () -> shown + "\nis not in\n" + real);
  }

  /** Indentation is free, and lambdas' numbers, identity hashes and the JDK's lines vary. */
  private static String flat(String text) {
    return text.lines()
        .map(String::strip)
        .collect(joining("\n"))
        .replaceAll("@[0-9a-f]+\\b", "@")
        .replaceAll("\\$\\d+\\(", "(")
        .replaceAll("(?m)^(at java\\..*):\\d+\\)$", "$1)");
  }
}
