/**
 * Follows the tests of the JUnit Platform, and gives them their verdicts. It knows JUnit only by
 * name, so it serves any version in any class loader.
 */
@NullMarked
package org.fuellock.agent.internal.junit;

import org.jspecify.annotations.NullMarked;
