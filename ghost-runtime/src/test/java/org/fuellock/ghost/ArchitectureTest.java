package org.fuellock.ghost;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaFieldAccess.AccessType;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;

/** The layers of docs/architecture.md. The mode makes no difference, so this runs in one. */
@ErasedOnly
class ArchitectureTest {
  private static final String API = "org.fuellock.ghost";
  private static final String JUNIT = API + ".junit";
  private static final String INTERNAL = API + ".internal";

  private static final JavaClasses RUNTIME =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(API);

  @Test
  void layersDependOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitectureIgnoring(API, JUNIT, INTERNAL)
        .layer("run")
        .definedBy(INTERNAL + ".run")
        .layer("rules")
        .definedBy(INTERNAL + ".rules")
        .layer("state")
        .definedBy(INTERNAL + ".state")
        .layer("waits")
        .definedBy(INTERNAL + ".waits")
        .layer("order")
        .definedBy(INTERNAL + ".order")
        .layer("report")
        .definedBy(INTERNAL + ".report")
        .whereLayer("run")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("rules")
        .mayOnlyBeAccessedByLayers("run")
        .whereLayer("state")
        .mayOnlyBeAccessedByLayers("run", "rules")
        .whereLayer("waits")
        .mayOnlyBeAccessedByLayers("run", "rules", "state")
        .whereLayer("order")
        .mayOnlyBeAccessedByLayers("run", "rules", "state")
        .check(RUNTIME);
  }

  @Test
  void internalPackagesFormNoCycle() {
    slices().matching(API + ".(**)").should().beFreeOfCycles().check(RUNTIME);
  }

  @Test
  void theInsideUsesOnlyTheValuesOfTheApi() {
    DescribedPredicate<JavaClass> values =
        belongToAnyOf(
            Aux.class, Degree.class, Level.class, ProgressViolation.class, TimedWait.class);
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + "..")
        .should()
        .dependOnClassesThat(resideInAnyPackage(API, JUNIT).and(DescribedPredicate.not(values)))
        .check(RUNTIME);
  }

  @Test
  void onlyRulesAndRunsWordAViolation() {
    noClasses()
        .that()
        .resideOutsideOfPackages(INTERNAL + ".run", INTERNAL + ".rules", INTERNAL + ".report")
        .should()
        .dependOnClassesThat()
        .haveSimpleNameEndingWith("Reports")
        .check(RUNTIME);
  }

  @Test
  void publicSignaturesNameNothingInternal() {
    List<String> leaks =
        RUNTIME.that(resideInAnyPackage(API, JUNIT)).stream()
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(member -> member.getAllInvolvedRawTypes().toString().contains(INTERNAL))
            .map(Object::toString)
            .toList();
    assertEquals(List.of(), leaks);
  }

  @Test
  void eachFieldHasOneWritingClass() {
    fields().that().arePublic().should().beFinal().check(RUNTIME);
    List<JavaField> shared =
        RUNTIME.stream()
            .flatMap(type -> type.getFields().stream())
            .filter(field -> writersOf(field).size() > 1)
            .toList();
    assertEquals(List.of(), shared);
  }

  /** A nested class counts as the class around it. */
  private static Set<String> writersOf(JavaField field) {
    return field.getAccessesToSelf().stream()
        .filter(access -> access.getAccessType() == AccessType.SET)
        .map(access -> access.getOriginOwner().getName().replaceAll("\\$.*", ""))
        .collect(toSet());
  }
}
