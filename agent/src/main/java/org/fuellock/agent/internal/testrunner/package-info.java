/** Follows a test runner's tests. It knows the runner only by name, so any version will do. */
@NullMarked
package org.fuellock.agent.internal.testrunner;

import org.jspecify.annotations.NullMarked;
