/** Step 5: finds the hangs that are certain. Time decides when it is asked, never the answer. */
@NullMarked
package org.fuellock.agent.internal.detect;

import org.jspecify.annotations.NullMarked;
