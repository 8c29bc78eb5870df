package org.fuellock.locks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;

/** The layers of docs/architecture.md. The mode makes no difference, so this runs in one. */
@ErasedOnly
class ArchitectureTest {
  private static final String API = "org.fuellock.locks";
  private static final String INTERNAL = API + ".internal";

  private static final JavaClasses LOCKS =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(API);

  @Test
  void layersDependOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("api")
        .definedBy(API)
        .layer("dropin")
        .definedBy(INTERNAL + ".dropin")
        .layer("waiting")
        .definedBy(INTERNAL + ".waiting")
        .layer("cpu")
        .definedBy(INTERNAL + ".cpu")
        .whereLayer("dropin")
        .mayOnlyAccessLayers("waiting")
        .whereLayer("waiting")
        .mayNotAccessAnyLayer()
        .whereLayer("cpu")
        .mayNotAccessAnyLayer()
        .check(LOCKS);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.fuellock.(**)").should().beFreeOfCycles().check(LOCKS);
  }

  @Test
  void theLocksUseOnlyThePublicRuntime() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.fuellock.ghost.internal..")
        .check(LOCKS);
  }

  @Test
  void publicMethodsNameNothingInternal() {
    assertEquals(
        List.of(),
        Stream.of(
                SpinLock.class,
                TicketLock.class,
                CohortLock.class,
                ReentrantCohortLock.class,
                Topology.class)
            .flatMap(type -> Stream.of(type.getMethods()))
            .filter(method -> method.toString().contains(INTERNAL))
            .toList());
  }
}
