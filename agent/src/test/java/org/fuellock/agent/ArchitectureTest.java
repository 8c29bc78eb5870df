package org.fuellock.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.fuellock.agent.Launch.AGENT;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.fuellock.ghost.internal.report.ReportText;
import org.junit.jupiter.api.Test;

/** The layers of docs/architecture.md. */
class ArchitectureTest {
  private static final String INTERNAL = "org.fuellock.agent.internal.";

  /** From the top down. */
  private static final List<String> LAYERS =
      List.of(
          "startup",
          "watchdog",
          "lockorder",
          "fuel",
          "enforce",
          "testrunner",
          "report",
          "stall",
          "detect",
          "waitgraph",
          "snapshot",
          "record",
          "heap",
          "instrument",
          "loopanalysis",
          "jdk",
          "config");

  private static final JavaClasses AGENT =
      new ClassFileImporter().importPath(Path.of("target/classes/org"));

  @Test
  void eachLayerUsesOnlyThoseBelowIt() {
    for (int i = 1; i < LAYERS.size(); i++) {
      String[] above =
          LAYERS.subList(0, i).stream().map(layer -> INTERNAL + layer).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(INTERNAL + LAYERS.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above)
          .check(AGENT);
    }
  }

  @Test
  void everyPackageIsALayer() {
    Set<String> packages =
        AGENT.stream()
            .map(JavaClass::getPackageName)
            .filter(name -> name.startsWith(INTERNAL))
            .map(name -> name.substring(INTERNAL.length()))
            .collect(Collectors.toSet());
    assertEquals(Set.copyOf(LAYERS), packages);
  }

  @Test
  void theEntryPointLoadsNothingElseFromTheClassPath() {
    noClasses()
        .that()
        .resideInAPackage("org.fuellock.agent")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(INTERNAL + ".", "org.fuellock.ghost..")
        .check(AGENT);
  }

  @Test
  void onlyTwoLayersKnowBytecode() {
    noClasses()
        .that()
        .resideOutsideOfPackages(INTERNAL + "instrument", INTERNAL + "loopanalysis")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.objectweb..")
        .check(AGENT);
  }

  @Test
  void onlyOneLayerWordsReports() {
    noClasses()
        .that()
        .resideOutsideOfPackage(INTERNAL + "report")
        .should()
        .callConstructor(ReportText.class, String.class)
        .check(AGENT);
  }
}
