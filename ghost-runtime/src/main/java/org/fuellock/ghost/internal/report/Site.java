package org.fuellock.ghost.internal.report;

import static java.util.Objects.requireNonNullElse;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.fuellock.ghost.internal.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A place in the user's code. Capturing a stack is cheap and decoding it is not, so it is decoded
 * only for a report, or when the order is to keep it.
 */
public final class Site {
  public static final Site UNKNOWN = new Site(null);

  private static final int MAX_FRAMES = 8;

  /** A loop that nests 100,000 locks does so at one site. */
  private static final Map<List<StackTraceElement>, WeakReference<List<StackTraceElement>>> SHARED =
      new WeakHashMap<>();

  // A dump may come by a site through a race, and find both null.
  private @Nullable Throwable capture;
  private @Nullable List<StackTraceElement> frames;

  private Site(@Nullable Throwable capture) {
    this.capture = capture;
  }

  public static Site here() {
    return Settings.SITES ? new Site(new Throwable()) : UNKNOWN;
  }

  /** Returns where a waiting thread is now, leaving out the calls in which it sleeps. */
  public static Site of(@Nullable Thread thread) {
    if (thread == null) {
      return UNKNOWN;
    }
    Site site = new Site(null);
    Stream<StackTraceElement> stack = Arrays.stream(thread.getStackTrace());
    stack =
        stack.filter(f -> !f.getClassName().contains("$$Lambda") && !isLibrary(f.getClassName()));
    site.frames = userFrames(stack.dropWhile(frame -> "java.base".equals(frame.getModuleName())));
    return site;
  }

  public static Site ofFrames(List<StackTraceElement> frames) {
    Site site = new Site(null);
    site.frames = shared(List.copyOf(frames));
    return site;
  }

  /** Returns the frame from which the library was called. */
  public static String callerFrame() {
    return StackWalker.getInstance()
        .walk(stack -> stack.filter(frame -> !isLibrary(frame.getClassName())).findFirst())
        .map(frame -> brief(frame.toStackTraceElement()).intern())
        .orElse("an unknown place");
  }

  /** Drops the frames above the library method that the user called. */
  public static StackTraceElement[] fromLibraryEntry(StackTraceElement[] stack) {
    int firstOutside = 0;
    while (firstOutside < stack.length && isLibrary(stack[firstOutside].getClassName())) {
      firstOutside++;
    }
    return Arrays.copyOfRange(stack, Math.max(0, firstOutside - 1), stack.length);
  }

  public boolean isKnown() {
    return this != UNKNOWN;
  }

  public Site compacted() {
    frames();
    return this;
  }

  /** Returns the innermost few of the user's frames. */
  public synchronized List<StackTraceElement> frames() {
    if (capture != null) {
      frames = shared(userFrames(Arrays.stream(capture.getStackTrace())));
      capture = null;
    }
    return frames == null ? List.of() : frames;
  }

  public String topFrame() {
    return frames().stream().findFirst().map(Site::brief).orElse("an unknown place");
  }

  private static String brief(StackTraceElement frame) {
    String type = frame.getClassName().substring(frame.getClassName().lastIndexOf('.') + 1);
    String file = frame.getFileName() == null ? "unknown file" : frame.getFileName();
    return type + "." + frame.getMethodName() + "(" + file + ":" + frame.getLineNumber() + ")";
  }

  private static List<StackTraceElement> userFrames(Stream<StackTraceElement> stack) {
    return stack.filter(frame -> !isLibrary(frame.getClassName())).limit(MAX_FRAMES).toList();
  }

  private static boolean isLibrary(String className) {
    return className.startsWith("org.fuellock.ghost.")
        || className.startsWith("org.fuellock.locks.")
        || className.contains(".$Proxy"); // The view that Ghost.checked returns.
  }

  private static List<StackTraceElement> shared(List<StackTraceElement> frames) {
    synchronized (SHARED) {
      return requireNonNullElse(SHARED.computeIfAbsent(frames, WeakReference::new).get(), frames);
    }
  }
}
