package org.fuellock.agent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.fuellock.ghost.Ghost;
import org.fuellock.locks.TicketLock;
import org.junit.jupiter.api.Test;

/** No simple name means two things in the three published modules, nested classes included. */
class UniqueNamesTest {
  @Test
  void noTwoClassesShareASimpleName() {
    List<JavaClass> product =
        new ArrayList<>(new ClassFileImporter().importPath(Path.of("target/classes/org")));
    for (Class<?> member : List.of(Ghost.class, TicketLock.class)) {
      product.addAll(
          new ClassFileImporter()
              .importUrl(member.getProtectionDomain().getCodeSource().getLocation()));
    }
    Map<String, List<String>> byName =
        product.stream()
            .filter(type -> !type.isAnonymousClass() && type.getSimpleName().matches("[A-Z]\\w*"))
            .collect(
                Collectors.groupingBy(
                    JavaClass::getSimpleName,
                    Collectors.mapping(JavaClass::getName, Collectors.toList())));

    assertTrue(byName.keySet().containsAll(List.of("Agent", "Ghost", "TicketLock", "Claim")));
    assertEquals(List.of(), byName.values().stream().filter(names -> names.size() > 1).toList());
  }
}
