/** Step 1: inserts hooks into classes as they load. It adds no member and no branch. */
@NullMarked
package org.fuellock.agent.internal.instrument;

import org.jspecify.annotations.NullMarked;
