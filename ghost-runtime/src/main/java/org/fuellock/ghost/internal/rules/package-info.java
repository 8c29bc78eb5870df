/**
 * The paper's rules, and locking and waiting in their terms. Only this layer decides that something
 * is a violation, and it owns the mutex under which the state changes.
 */
@NullMarked
package org.fuellock.ghost.internal.rules;

import org.jspecify.annotations.NullMarked;
