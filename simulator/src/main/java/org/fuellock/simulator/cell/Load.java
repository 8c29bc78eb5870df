package org.fuellock.simulator.cell;

import java.util.Arrays;

/**
 * What each thread does, over and over.
 *
 * @param lines the shared cache lines that it writes under the lock
 * @param insideNanos its further work under the lock
 * @param outsideNanos the mean of its work between holds, which is uniform from zero
 * @param slots if above zero, threads put and take by halves, in a buffer of this capacity
 */
public record Load(int lines, int insideNanos, int outsideNanos, int slots) {
  /** Reads {@code LINES/INSIDE/OUTSIDE}, or {@code LINES/INSIDE/OUTSIDE/SLOTS} for a buffer. */
  public static Load parse(String text) {
    if (!text.matches("\\d{1,4}(/\\d{1,8}){2}(/[1-9]\\d{0,7})?")) {
      throw new IllegalArgumentException(
          "a load is LINES/INSIDE/OUTSIDE[/SLOTS], such as 4/50/1000, not \"" + text + "\"");
    }
    int[] numbers = Arrays.stream(text.split("/", -1)).mapToInt(Integer::parseInt).toArray();
    return new Load(numbers[0], numbers[1], numbers[2], numbers.length > 3 ? numbers[3] : 0);
  }

  public boolean isBuffer() {
    return slots > 0;
  }

  @Override
  public String toString() {
    return lines + "/" + insideNanos + "/" + outsideNanos + (isBuffer() ? "/" + slots : "");
  }
}
