package org.fuellock.agent.internal.heap;

import java.util.List;

/**
 * How a search treats one thread. Objects are given by their numbers in the dump. A thread that has
 * no role is taken to be the program's, and to run.
 *
 * @param waits whether it runs only once somebody reaches it, or one of the awaited objects
 * @param isRunners whether its outermost frames and its task are a test runner's or a scheduler's
 */
public record ThreadRole(int thread, boolean waits, List<Integer> awaited, boolean isRunners) {}
