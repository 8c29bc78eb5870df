package org.fuellock.agent.internal.heap;

import java.util.List;

/**
 * How somebody could end a wait. It holds only names from class files, so it keeps nothing alive
 * and shows none of the program's data.
 *
 * @param thread for a path from a thread, the number of that thread's object in the dump
 * @param path fields and classes, from the root on, along a shortest path
 * @param isThreadOnly whether it leads to the waiting thread, which can be interrupted, and not to
 *     what that waits on
 */
public record Reach(RootKind root, int thread, List<String> path, boolean isThreadOnly) {
  /** Where a path starts. */
  public enum RootKind {
    /** A thread that can run, or that somebody can wake. */
    THREAD,
    STATIC_FIELD,
    /** A global reference of JNI, which an upcall stub of the foreign function API also has. */
    NATIVE_CODE,
    /** Something that keeps an object alive, and that the dump does not show. */
    UNLISTED
  }
}
