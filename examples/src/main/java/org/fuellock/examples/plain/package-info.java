/** Programs with a bug that makes them hang. They use the JDK alone, and each has a main method. */
@NullMarked
package org.fuellock.examples.plain;

import org.jspecify.annotations.NullMarked;
