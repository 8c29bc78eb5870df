/** Step 2: what the hooks record, on the program's threads. It never waits or runs their code. */
@NullMarked
package org.fuellock.agent.internal.record;

import org.jspecify.annotations.NullMarked;
