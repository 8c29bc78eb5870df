/**
 * Who waits for whom right now, and whether that can ever end. It knows nothing of locks or
 * signals, and any thread may ask about any other.
 */
@NullMarked
package org.fuellock.ghost.internal.waits;

import org.jspecify.annotations.NullMarked;
