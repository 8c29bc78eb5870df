package org.fuellock.agent.internal.stall;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fuellock.agent.internal.snapshot.ThreadSample;

/**
 * What one snapshot shows of threads that make no progress.
 *
 * @param overdue those that have made none for the whole limit, in the middle of a piece of work
 * @param nearlyDue those that have made none for half of it. They may well be the cause.
 * @param others those that may just be waiting for work
 * @param lingering those that keep the JVM alive with nothing to do, after {@code main} has ended
 * @param looping the threads that keep running, in a loop that gets nowhere
 * @param sinceNanos the {@code nanoTime} from which the limit has run
 */
public record Stall(
    List<ThreadSample> overdue,
    List<ThreadSample> nearlyDue,
    List<ThreadSample> others,
    List<ThreadSample> lingering,
    Set<ThreadSample> looping,
    long sinceNanos) {
  /** Returns the stall of one thread, beside others that may be idle. */
  public static Stall of(ThreadSample stalled, List<ThreadSample> others, long sinceNanos) {
    return new Stall(List.of(stalled), List.of(), others, List.of(), Set.of(), sinceNanos);
  }

  public boolean isEmpty() {
    return overdue.isEmpty() && lingering.isEmpty();
  }

  public List<ThreadSample> all() {
    return Stream.of(overdue, nearlyDue, others, lingering).flatMap(List::stream).toList();
  }

  public Stall only(Predicate<ThreadSample> wanted) {
    return new Stall(
        overdue.stream().filter(wanted).toList(),
        nearlyDue.stream().filter(wanted).toList(),
        others.stream().filter(wanted).toList(),
        lingering.stream().filter(wanted).toList(),
        looping,
        sinceNanos);
  }
}
