package org.fuellock.agent.internal.record;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The locks and monitors that a thread has taken, oldest first. The hooks do not see every release,
 * so only the lock itself says whether the thread still has it.
 *
 * <p>Only that thread writes this, and in the steady state it allocates nothing. The watchdog may
 * read it torn while the thread runs; it asks the lock too, and believes only what it finds twice.
 */
public final class HeldLocks {
  /** A hook looks at no more entries than this, so that taking n locks is not quadratic. */
  private static final int WINDOW = 32;

  private static final HeldLock[] NONE = {};

  private HeldLock[] entries = NONE;
  private int size;

  public int size() {
    return size;
  }

  public HeldLock get(int index) {
    return entries[index];
  }

  /** A store of a reference costs the collector's barriers, so each is made only if it differs. */
  @SuppressWarnings("ReferenceEquality")
  public HeldLock push(Object subject, HeldLock.HoldType type, String site) {
    if (size == entries.length) {
      makeRoom();
    }
    HeldLock hold = entries[size];
    if (hold.subject != subject) {
      hold.subject = subject;
    }
    if (hold.site != site || hold.type != type || !hold.again.isEmpty()) {
      hold.site = site;
      hold.type = type;
      hold.again = List.of();
    }
    size++;
    return hold;
  }

  /** Whether an earlier entry has the monitor of the newest. */
  public boolean isReentry() {
    for (int i = size - 2; i >= 0; i--) {
      if (entries[i].subject == entries[size - 1].subject) {
        return true;
      }
    }
    return false;
  }

  public void popMonitor() {
    int index = size - 1;
    while (index >= 0 && !entries[index].type.isMonitor()) {
      index--;
    }
    if (index >= 0) {
      remove(index);
    }
  }

  public void popChecked() {
    while (size > 0 && entries[size - 1].type == HeldLock.HoldType.CHECKED) {
      remove(size - 1);
    }
  }

  /** Drops those of the newest entries that have been released, but for one that is being taken. */
  public void prune(@Nullable HeldLock kept) {
    for (int i = size - 1, oldest = size - WINDOW; i >= Math.max(0, oldest); i--) {
      if (entries[i] != kept && !entries[i].stands()) {
        remove(i);
      }
    }
  }

  /** Returns the entry of a lock. Any thread may ask. */
  public @Nullable HeldLock of(Object sync) {
    HeldLock[] all = entries;
    for (int i = Math.min(size, all.length) - 1; i >= 0; i--) {
      // Null only to another thread, in an array that has just been made.
      if (all[i] != null && all[i].subject == sync) {
        return all[i];
      }
    }
    return null;
  }

  /** Returns the entered monitor of that class and identity hash. Any thread may ask. */
  public @Nullable Object monitor(String type, int hash) {
    for (HeldLock hold : entries) {
      Object subject = hold == null ? null : hold.subject;
      if (subject != null
          && subject.getClass().getName().equals(type)
          && System.identityHashCode(subject) == hash) {
        return subject;
      }
    }
    return null;
  }

  /** Returns the index of a lock among the newest entries, or -1. */
  int indexOf(Object sync) {
    for (int i = size - 1; i >= Math.max(0, size - WINDOW); i--) {
      if (entries[i].subject == sync) {
        return i;
      }
    }
    return -1;
  }

  void remove(int index) {
    HeldLock hold = entries[index];
    if (index < --size) {
      System.arraycopy(entries, index + 1, entries, index, size - index);
      entries[size] = hold;
    }
    clear(hold);
  }

  /** The sync of a free lock refers to nothing of the program's, and may well be the next. */
  private static void clear(HeldLock hold) {
    if (hold.type != HeldLock.HoldType.LOCK) {
      hold.subject = null;
    }
    hold.task = null;
    hold.leftBy = null;
  }

  private void makeRoom() {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      HeldLock hold = entries[i];
      if (hold.stands()) {
        entries[i] = entries[kept];
        entries[kept++] = hold;
      } else {
        clear(hold);
      }
    }
    size = kept;
    if (2 * size >= entries.length) {
      HeldLock[] more = Arrays.copyOf(entries, Math.max(2, 2 * entries.length));
      for (int i = entries.length; i < more.length; i++) {
        more[i] = new HeldLock();
      }
      entries = more;
    }
  }
}
