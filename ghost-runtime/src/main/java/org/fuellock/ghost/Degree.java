package org.fuellock.ghost;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The worth of a call permission, the unit of fuel. One permission can be {@linkplain Ghost#lower
 * traded} for any number of a lower degree, but the trading cannot go on for ever.
 *
 * <p>{@code ZERO < SPIN < ROUND < OPERATION <} every {@code Degree.of(...)}. Beyond that, degrees
 * are ordered as {@linkplain Level levels} are.
 */
public final class Degree implements Comparable<Degree> {
  private enum Tier {
    ZERO,
    SPIN,
    ROUND,
    OPERATION,
    CLIENT
  }

  /** The least degree: enough for one call and nothing more. */
  public static final Degree ZERO = new Degree(Tier.ZERO);

  /** Pays for one turn of a wait loop. The paper's ⊥C. */
  public static final Degree SPIN = new Degree(Tier.SPIN);

  /** Pays for waiting through one round, that is, one hold of a lock. The paper's ⊤C. */
  public static final Degree ROUND = new Degree(Tier.ROUND);

  /** The price of one acquire or release. The paper's ⊤M; the degrees under it are the lock's. */
  public static final Degree OPERATION = new Degree(Tier.OPERATION);

  private final Tier tier;
  private final long[] path;

  /** The degree that {@link #sub} made it from, if any. */
  private final @Nullable Degree parent;

  private Degree(Tier tier, long... path) {
    this(null, tier, path);
  }

  private Degree(@Nullable Degree parent, Tier tier, long[] path) {
    this.parent = parent;
    this.tier = tier;
    this.path = path;
  }

  /**
   * Returns the client degree with the given path.
   *
   * @throws IllegalArgumentException if an element is negative or there are more than 16
   */
  public static Degree of(long... path) {
    return new Degree(Tier.CLIENT, Paths.validated(path));
  }

  /**
   * Returns the {@code i}th degree directly under this one.
   *
   * @throws IllegalArgumentException if {@code i} is negative, the path is already 16 deep, or this
   *     is {@link #ZERO}
   */
  public Degree sub(long i) {
    if (tier == Tier.ZERO) {
      throw new IllegalArgumentException("no degree is below ZERO");
    }
    return new Degree(this, tier, Paths.extended(path, i));
  }

  /** Locks trade for {@code ZERO} or a degree of their own, which needs no look at the paths. */
  @SuppressWarnings("ReferenceEquality") // Shortcuts only; compareTo decides the rest.
  boolean isBelow(Degree other) {
    return this != other && (this == ZERO || parent == other || compareTo(other) < 0);
  }

  /** What this degree, named inside {@link Ghost#asPart}, means to the caller. */
  Degree embedded() {
    if (tier != Tier.ROUND && tier != Tier.OPERATION) {
      return this;
    }
    long[] longer = new long[1 + path.length];
    longer[0] = tier == Tier.OPERATION ? 1 : 0;
    System.arraycopy(path, 0, longer, 1, path.length);
    return new Degree(Tier.OPERATION, longer);
  }

  @Override
  public int compareTo(Degree other) {
    return tier == other.tier ? Paths.compare(path, other.path) : tier.compareTo(other.tier);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Degree degree && compareTo(degree) == 0;
  }

  @Override
  public int hashCode() {
    return 31 * tier.name().hashCode() + Arrays.hashCode(path);
  }

  @Override
  public String toString() {
    if (tier == Tier.CLIENT) {
      return "Degree.of(" + Paths.format(path) + ")";
    }
    StringBuilder text = new StringBuilder(tier.name());
    for (long element : path) {
      text.append(".sub(").append(element).append(')');
    }
    return text.toString();
  }
}
