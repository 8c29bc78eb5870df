package org.fuellock.ghost;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An intrusive list of obligations, newest first. There is one writer at a time, and readers take
 * no lock. Removal leaves a signal's {@code older} intact, so its owner, reading while another
 * thread sets it, still sees all the rest. A thread that reads the reentrant holds of a running
 * thread may miss some; only reports do that.
 */
final class Obligations {
  private static final VarHandle NEWEST =
      Handles.field(MethodHandles.lookup(), "newest", Obligation.class);

  private @Nullable Obligation newest;
  private long added;

  @Nullable Obligation newest() {
    // Acquire: a plain read could show an entry whose fields are not yet written.
    return (Obligation) NEWEST.getAcquire(this);
  }

  /** Returns a number above the serial of every entry so far, and not above that of any to come. */
  long nextSerial() {
    return added;
  }

  void add(Obligation entry) {
    Obligation previous = newest;
    entry.serial = added++;
    entry.setOlder(previous);
    if (previous != null) {
      previous.newer = entry;
    }
    // Release: publishes the entry to newest().
    NEWEST.setRelease(this, entry);
  }

  void remove(Obligation entry) {
    Obligation older = entry.older;
    Obligation newer = entry.newer;
    if (older != null) {
      older.newer = newer;
    }
    if (newer != null) {
      newer.older = older;
      entry.newer = null;
    } else {
      // Release: a reader that starts from the older entry must see it whole.
      NEWEST.setRelease(this, older);
    }
  }

  void addTo(List<Obligation> snapshot, ThreadState owner) {
    for (Obligation entry = newest(); entry != null; entry = entry.older) {
      ThreadState present = entry.owner;
      if (present != null && present != owner) {
        return; // A reentrant hold that is another thread's by now.
      }
      if (!entry.isSet()) {
        snapshot.add(entry);
      }
    }
  }
}
