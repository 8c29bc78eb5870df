package org.fuellock.agent.internal.instrument;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.jspecify.annotations.Nullable;

/** A call in the user's code that returns an {@link AutoCloseable}. It holds only text. */
public final class ResourceSite {
  private static final Map<String, ResourceSite> BY_KEY = new ConcurrentHashMap<>();

  public final String site;

  /** The name of the class that the call returns. */
  public final String type;

  /** How many of those that it returned are open. */
  public final AtomicInteger open = new AtomicInteger();

  private final String caller;
  private final String callee;

  private ResourceSite(String site, String callee, String type) {
    this.site = site;
    this.caller = StackFrames.frame(site).getMethodName();
    this.callee = callee;
    this.type = type;
  }

  /** Returns the key that the hook after the call is to pass. */
  static String register(String site, String callee, String type) {
    String key = key(site, callee);
    BY_KEY.putIfAbsent(key, new ResourceSite(site, callee, type));
    return key;
  }

  public static @Nullable ResourceSite withKey(String key) {
    return BY_KEY.get(key);
  }

  /** Returns the call of a method of this name in this frame's line, if that is one. */
  public static @Nullable ResourceSite of(StackTraceElement frame, String callee) {
    return withKey(key(StackFrames.site(frame), callee));
  }

  public String simpleType() {
    return type.substring(Math.max(type.lastIndexOf('.'), type.lastIndexOf('$')) + 1);
  }

  /** Whether both call a method of one name, for one type. */
  public boolean hasCalleeOf(ResourceSite other) {
    return callee.equals(other.callee) && type.equals(other.type);
  }

  /** Whether this calls a method with the name of the one that the other is in. */
  public boolean calls(ResourceSite other) {
    return callee.equals(other.caller);
  }

  private static String key(String site, String callee) {
    return site + callee;
  }
}
