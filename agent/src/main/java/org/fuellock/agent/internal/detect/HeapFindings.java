package org.fuellock.agent.internal.detect;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.jspecify.annotations.Nullable;

/** What heap dumps have shown that reports quote. It is all text, and any thread may read it. */
public final class HeapFindings {
  private static final int MAX_FIELDS = 1 << 12;

  /** By identity hash, which is all that the JVM tells of a monitor. */
  private static final Map<Integer, String> FIELDS = new ConcurrentHashMap<>();

  private static final Map<ThreadSample, WaitEvidence> EVIDENCE =
      Collections.synchronizedMap(new WeakHashMap<>());

  private HeapFindings() {}

  /** Returns the field that holds the object of this identity hash, as in {@code Account.lock}. */
  public static @Nullable String fieldOf(int hash) {
    return FIELDS.get(hash);
  }

  public static @Nullable WaitEvidence evidenceOn(ThreadSample waiter) {
    return EVIDENCE.get(waiter);
  }

  static void putFields(Map<Integer, String> fields) {
    if (FIELDS.size() > MAX_FIELDS) {
      FIELDS.clear();
    }
    FIELDS.putAll(fields);
  }

  static void putEvidence(ThreadSample waiter, WaitEvidence evidence) {
    EVIDENCE.put(waiter, evidence);
  }
}
