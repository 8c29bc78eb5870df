/** Step 3: samples every thread, and notes which have not run since the last snapshot. */
@NullMarked
package org.fuellock.agent.internal.snapshot;

import org.jspecify.annotations.NullMarked;
