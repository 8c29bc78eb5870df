/**
 * The entry point for {@code -javaagent}. The rest runs in a class loader of its own, so that the
 * program shares neither classes nor access to the JDK with it.
 */
@NullMarked
package org.fuellock.agent;

import org.jspecify.annotations.NullMarked;
