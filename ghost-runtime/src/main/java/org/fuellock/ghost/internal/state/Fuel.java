package org.fuellock.ghost.internal.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.WeakHashMap;
import org.fuellock.ghost.Degree;
import org.jspecify.annotations.Nullable;

/** The call permissions and expect permissions of a metered thread. */
public final class Fuel {
  private static volatile boolean inUse;

  private final TreeMap<Degree, Long> calls = new TreeMap<>();

  /** Latest last. Weak, so that a signal that is done with takes its permissions along. */
  private final Map<Obligation, List<Degree>> expects = new WeakHashMap<>();

  private @Nullable Degree lastGained;
  private volatile long lastPrepaidNanos = System.nanoTime();

  private Fuel() {}

  public static Fuel of(Degree initial) {
    inUse = true;
    Fuel fuel = new Fuel();
    fuel.calls.put(initial, 1L);
    return fuel;
  }

  /** Whether any thread was ever metered. Until then, a lock need not look for fuel. */
  public static boolean isInUse() {
    return inUse;
  }

  public synchronized Fuel copy() {
    Fuel copy = new Fuel();
    copy.calls.putAll(calls);
    expects.forEach(
        (signal, degrees) -> {
          if (!signal.isSet()) {
            copy.expects.put(signal, new ArrayList<>(degrees));
          }
        });
    return copy;
  }

  public synchronized void gain(Degree degree, long count) {
    if (count > 0) {
      calls.merge(degree, count, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
      lastGained = degree;
    }
  }

  public synchronized boolean take(Degree degree) {
    boolean has = calls.containsKey(degree);
    calls.computeIfPresent(degree, (unused, count) -> count == 1 ? null : count - 1);
    return has;
  }

  public synchronized boolean takeLowest() {
    return !calls.isEmpty() && take(calls.firstKey());
  }

  public synchronized boolean takeLowestAbove(Degree floor) {
    Degree lowest = calls.higherKey(floor);
    return lowest != null && take(lowest);
  }

  public synchronized void forgetGains() {
    lastGained = null;
  }

  /** Takes the permission gained last, if one has been gained since {@link #forgetGains}. */
  public synchronized boolean takeLastGained() {
    return lastGained != null && take(lastGained);
  }

  public synchronized void allowExpect(Obligation signal, Degree degree) {
    List<Degree> degrees = expects.computeIfAbsent(signal, unused -> new ArrayList<>(1));
    degrees.remove(degree);
    degrees.add(degree);
    lastPrepaidNanos = System.nanoTime();
  }

  /** Returns {@code wanted} if the signal is prepaid at it; for null, the latest prepaid degree. */
  public synchronized @Nullable Degree prepaid(Obligation signal, @Nullable Degree wanted) {
    List<Degree> degrees = expects.get(signal);
    if (degrees == null) {
      return null;
    }
    if (wanted == null) {
      return degrees.get(degrees.size() - 1);
    }
    return degrees.contains(wanted) ? wanted : null;
  }

  public long nanosSincePrepaying() {
    return System.nanoTime() - lastPrepaidNanos;
  }

  @Override
  public synchronized String toString() {
    StringJoiner text = new StringJoiner(", ").setEmptyValue("none");
    calls.descendingMap().forEach((degree, count) -> text.add(count + " x " + degree));
    return text.toString();
  }
}
