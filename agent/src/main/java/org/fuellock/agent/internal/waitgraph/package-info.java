/** Step 4: infers which threads each waiting thread waits for. */
@NullMarked
package org.fuellock.agent.internal.waitgraph;

import org.jspecify.annotations.NullMarked;
