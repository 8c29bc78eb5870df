package org.fuellock.agent.internal.jdk;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A stack as reports show it. It has each of the user's frames, and the frames of libraries that
 * border on those or lie at the top. Other frames of libraries are counted. Of the JDK's it has the
 * one that the program called, and of the agent's none.
 *
 * @param site the innermost of the user's frames, or else the innermost that is not the JDK's
 */
public record FoldedStack(List<ShownFrame> frames, @Nullable String site) {
  public static final FoldedStack NONE = new FoldedStack(List.of(), null);

  /** How many of the frames of libraries at the top are shown, if some of the user's follow. */
  private static final int TOP_FRAMES = 3;

  private static final int TOP_FRAMES_WITHOUT_USER = 8;

  /** A recursion shows each of its frames this often. */
  private static final int MAX_REPEATS = 2;

  /** A frame, and how many of those that follow it are left out as a library's or as repeats. */
  public record ShownFrame(StackTraceElement frame, int inLibraries, int repeats) {}

  public static FoldedStack of(List<StackTraceElement> whole) {
    List<StackTraceElement> stack = StackFrames.belowHooks(whole);
    BitSet wanted = wanted(stack);
    List<ShownFrame> frames = new ArrayList<>();
    Map<StackTraceElement, Integer> seen = new HashMap<>();
    for (int i = 0; i < stack.size(); i++) {
      StackTraceElement frame = stack.get(i);
      if (wanted.get(i) && seen.merge(frame, 1, Integer::sum) <= MAX_REPEATS) {
        frames.add(new ShownFrame(frame, 0, 0));
      } else if (!frames.isEmpty() && (wanted.get(i) || UserCode.isLibrary(frame))) {
        ShownFrame last = frames.remove(frames.size() - 1);
        int repeat = wanted.get(i) ? 1 : 0;
        frames.add(
            new ShownFrame(last.frame(), last.inLibraries() + 1 - repeat, last.repeats() + repeat));
      }
    }
    return new FoldedStack(List.copyOf(frames), UserCode.site(stack));
  }

  /** Whether it shows a frame of the code with this {@linkplain UserCode#rootOf root}. */
  public boolean passesThrough(String root) {
    return frames.stream()
        .anyMatch(shown -> UserCode.rootOf(shown.frame().getClassName()).equals(root));
  }

  private static BitSet wanted(List<StackTraceElement> stack) {
    BitSet users = new BitSet();
    BitSet libraries = new BitSet();
    for (int i = 0; i < stack.size(); i++) {
      users.set(i, UserCode.owns(stack.get(i)));
      libraries.set(i, UserCode.isLibrary(stack.get(i)));
    }
    BitSet wanted = (BitSet) users.clone();
    int end = users.isEmpty() ? stack.size() : users.nextSetBit(0);
    int left = users.isEmpty() ? TOP_FRAMES_WITHOUT_USER : TOP_FRAMES;
    for (int i = libraries.nextSetBit(0); i >= 0; i = libraries.nextSetBit(i + 1)) {
      boolean borders = users.get(i + 1) || (i > 0 && users.get(i - 1));
      wanted.set(i, borders || (i < end && left > 0));
      left--;
    }
    if (wanted.isEmpty()) {
      wanted.set(0, Math.min(TOP_FRAMES_WITHOUT_USER, stack.size()));
    } else if (wanted.nextSetBit(0) > 0) {
      wanted.set(wanted.nextSetBit(0) - 1);
    }
    return wanted;
  }
}
