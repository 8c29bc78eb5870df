/** Step 7: prints a hang report, and then fails a test and frees its threads, or halts. */
@NullMarked
package org.fuellock.agent.internal.enforce;

import org.jspecify.annotations.NullMarked;
