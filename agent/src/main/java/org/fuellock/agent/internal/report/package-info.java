/** Step 6: words hang reports and stall warnings. All guessing at causes is here. */
@NullMarked
package org.fuellock.agent.internal.report;

import org.jspecify.annotations.NullMarked;
