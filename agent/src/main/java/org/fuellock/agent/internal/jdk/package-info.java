/**
 * Reads what the JDK keeps to itself: the insides of locks, pools and futures, and whose code a
 * frame is. It keeps nothing about the program.
 */
@NullMarked
package org.fuellock.agent.internal.jdk;

import org.jspecify.annotations.NullMarked;
