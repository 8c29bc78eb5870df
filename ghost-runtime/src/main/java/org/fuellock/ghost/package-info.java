/**
 * The termination rules of Fasse and Jacobs (arXiv 2312.15379), checked while a program runs: where
 * theirs gets stuck, this one throws. Start at {@link org.fuellock.ghost.Ghost}.
 */
@NullMarked
package org.fuellock.ghost;

import org.jspecify.annotations.NullMarked;
