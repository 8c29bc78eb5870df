package org.fuellock.ghost.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * A test that runs under {@link Ghost#verify}. It fails on a violation in any thread that it
 * started, even one that was caught, and on locks held or signals owed at its end. At the first
 * failure it interrupts those threads and its own. In an erased JVM it fails with instructions for
 * turning checking on.
 *
 * <p>On a method it takes the place of {@link Test}. On a class it applies to every test in it,
 * parameterized, repeated, dynamic and nested ones included.
 */
@Documented
@Inherited
@Target({ElementType.METHOD, ElementType.TYPE})
@Retention(RetentionPolicy.RUNTIME)
@ReadsJUnit(ReadsJUnit.Edges.ADDED) // Must come before @ExtendWith.
@Test
@ExtendWith(GhostExtension.class)
public @interface GhostTest {
  /**
   * Returns the {@linkplain Degree#of path of the degree} of the one permission that a metered test
   * starts with. By default the test is unmetered.
   */
  long[] fuel() default {};
}
