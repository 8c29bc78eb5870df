/**
 * Puts the hooks into classes as they load. It adds no member and no branch, and knows nothing of
 * what a hook does.
 */
@NullMarked
package org.fuellock.agent.internal.rewrite;

import org.jspecify.annotations.NullMarked;
