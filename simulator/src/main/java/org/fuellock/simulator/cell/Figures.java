package org.fuellock.simulator.cell;

/**
 * What the model gives for a cell.
 *
 * @param throughput million holds a second
 * @param moves how many of 1,000 holds were in another cohort than the one before
 * @param busyCores the mean number of cores that ran a thread
 * @param longestWaitMillis the longest wait, finished or not; the run's length bounds it
 */
public record Figures(
    double throughput, double moves, double busyCores, double longestWaitMillis) {}
