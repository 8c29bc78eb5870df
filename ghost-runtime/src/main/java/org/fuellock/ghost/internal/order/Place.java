package org.fuellock.ghost.internal.order;

import java.lang.ref.Cleaner;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.LabelType;
import org.fuellock.ghost.internal.report.Site;
import org.jspecify.annotations.Nullable;

/** The position in the order of one signal, of one lock, or of the steps inside one lock. */
public final class Place {
  private static final AtomicLong NUMBERS = new AtomicLong();

  /** All that reports need of it, which the order can keep without keeping the place alive. */
  public final Label label;

  /** Null until it has a relation. Order writes it under its monitor. */
  volatile @Nullable OrderNode node;

  /** Takes the node out of the order. Order writes it before {@link #node}. */
  Cleaner.@Nullable Cleanable removal;

  private @Nullable Set<Place> warnedAbout;

  private Place(Label label) {
    this.label = label;
  }

  public static Place ofSignal(String name, @Nullable Level level) {
    return new Place(new Label(LabelType.SIGNAL, name, null, NUMBERS.incrementAndGet(), level));
  }

  public static Place ofLock(@Nullable String name, @Nullable Level level) {
    String origin = name == null ? Site.callerFrame() : null;
    return new Place(new Label(LabelType.LOCK, name, origin, NUMBERS.incrementAndGet(), level));
  }

  public static Place ofStepsInside(Place lock) {
    Label label = lock.label;
    return new Place(new Label(LabelType.STEP, label.name(), label.origin(), label.number(), null));
  }

  /** A set signal can never be waited for again, so its place leaves the order. */
  public void signalWasSet() {
    if (label.isSignal() && node != null && removal != null) {
      removal.clean();
    }
  }

  /** Returns false if a warning about the pair was given before. */
  public boolean noteWarningAbout(Place other) {
    boolean first = label.number() <= other.label.number();
    Place keeper = first ? this : other;
    synchronized (keeper) {
      if (keeper.warnedAbout == null) {
        keeper.warnedAbout = Collections.newSetFromMap(new WeakHashMap<>());
      }
      return keeper.warnedAbout.add(first ? other : this);
    }
  }
}
