package org.fuellock.programs;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks a program that hangs, and says what its report must have. A star stands for any text. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Hangs {
  /** The first line. */
  String value();

  /** Further parts of the report. */
  String[] shows() default {};
}
