package org.fuellock.agent.internal.record;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fuellock.agent.internal.instrument.ResourceSite;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.UserCode;
import org.jspecify.annotations.Nullable;

/**
 * The {@link AutoCloseable}s that calls in the user's code have returned, and that nobody has
 * closed. They are known by identity hash, so none is kept alive, and one that was collected while
 * open still counts: that is what a leak is.
 */
public final class OpenResources {
  /** Some resources are never meant to be closed. A site with so many open is not followed. */
  public static final int MAX_PER_SITE = 1000;

  private static final int MAX_OPEN = 20_000;

  /**
   * One that is open.
   *
   * @param type the name of its class
   * @param source the call that first returned it
   * @param holder the call that returned it last, if the user's own methods have passed it up
   */
  public record OpenResource(
      String type, ResourceSite source, ResourceSite holder, long threadId, String threadName) {}

  private static final Map<Integer, OpenResource> OPEN = new ConcurrentHashMap<>();

  private OpenResources() {}

  /** Takes the result of a call, and the key of its {@link ResourceSite}. */
  public static void returned(@Nullable Object resource, String key) {
    // The JDK's own are also closed by the JDK, where no hook would see it.
    if (resource == null || CodeOwner.isJdk(resource.getClass())) {
      return;
    }
    ResourceSite site = ResourceSite.withKey(key);
    Integer hash = System.identityHashCode(resource);
    OpenResource earlier = OPEN.get(hash);
    Thread self = Thread.currentThread();
    long id = JdkThreads.id(self);
    if (site == null) {
      return;
    } else if (earlier != null && earlier.threadId() == id && site.calls(earlier.holder())) {
      put(hash, new OpenResource(earlier.type(), earlier.source(), site, id, earlier.threadName()));
    } else if (earlier == null
        ? site.open.get() < MAX_PER_SITE && OPEN.size() < MAX_OPEN
        : earlier.source().hasCalleeOf(site)) { // Else a getter has returned it.
      put(hash, new OpenResource(resource.getClass().getName(), site, site, id, self.getName()));
    }
  }

  public static void closed(@Nullable Object resource) {
    if (!OPEN.isEmpty()) {
      forget(OPEN.remove(System.identityHashCode(resource)));
    }
  }

  /** Returns those that were handed out by the method in which the user's code is now waiting. */
  public static List<OpenResource> handedOutBy(List<StackTraceElement> stack) {
    int user = UserCode.innermost(stack);
    // The method that hands them out may itself be the user's.
    for (int i = Math.max(1, user); user >= 0 && i < stack.size(); i++) {
      ResourceSite site = ResourceSite.of(stack.get(i), stack.get(i - 1).getMethodName());
      List<OpenResource> open =
          site == null
              ? List.of()
              : OPEN.values().stream().filter(one -> one.source().hasCalleeOf(site)).toList();
      if (!open.isEmpty()) {
        return open;
      }
    }
    return List.of();
  }

  /** Returns the one line that has opened objects of the class which the user's code has called. */
  public static @Nullable ResourceSite receiverOf(List<StackTraceElement> stack) {
    int user = UserCode.innermost(stack);
    String called = user < 1 ? "" : stack.get(user - 1).getClassName();
    List<ResourceSite> sites =
        OPEN.values().stream()
            .filter(one -> one.type().equals(called) || one.source().type.equals(called))
            .map(OpenResource::source)
            .distinct()
            .toList();
    return sites.size() == 1 ? sites.get(0) : null;
  }

  private static void put(Integer hash, OpenResource resource) {
    resource.source().open.incrementAndGet();
    forget(OPEN.put(hash, resource));
  }

  private static void forget(@Nullable OpenResource resource) {
    if (resource != null) {
      resource.source().open.decrementAndGet();
    }
  }
}
