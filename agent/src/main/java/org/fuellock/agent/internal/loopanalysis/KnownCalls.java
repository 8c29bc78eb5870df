package org.fuellock.agent.internal.loopanalysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The methods of the JDK, and of Fuellock's locks, that a busy-wait may call. Any other may count,
 * read the clock or do I/O.
 */
final class KnownCalls {
  /** What is known of a method. It <b>polls</b> if another thread can change its result. */
  record KnownCall(CallEffect effect, boolean polls, Set<PollTrait> traits) {}

  private static final String ATOMIC = "java/util/concurrent/atomic/";
  private static final String HANDLE = "java/lang/invoke/VarHandle";
  private static final Map<String, KnownCall> ALL = new HashMap<>();

  /** For each type, the family under which its methods are listed. */
  private static final Map<String, String> FAMILIES = new HashMap<>();

  static {
    values();
    threads();
    synchronizers();
    collections();
  }

  private KnownCalls() {}

  /** Whether its methods are looked up here, and not in its class file. */
  static boolean cover(String type) {
    return type.startsWith("java/")
        || type.startsWith("org/fuellock/locks/")
        || type.startsWith("org/fuellock/ghost/");
  }

  /** Whether a class of the program could override the method. */
  static boolean canBeOverridden(MethodCall call) {
    return !call.owner().startsWith(ATOMIC)
        && !family(call.owner()).equals("value")
        && !call.owner().equals(HANDLE)
        && !call.name().equals("wait")
        && !call.name().equals("getClass");
  }

  /** Whether a failed attempt depends on the clock, or can be noticed, in a queue of this class. */
  static boolean isExcepted(String type, MethodCall call) {
    return switch (call.name()) {
      case "poll" -> type.endsWith("/DelayQueue");
      case "offer" -> type.endsWith("/SynchronousQueue");
      default -> false;
    };
  }

  /** Whether it fails by a {@code TimeoutException}, so that a turn leads through the handler. */
  static boolean timesOut(MethodInsnNode call) {
    return call.name.equals("get")
        && call.desc.startsWith("(J")
        && family(call.owner).equals("future");
  }

  /** Whether it is abstract, and only the program's lambdas say what it does. */
  static boolean isFunction(MethodCall call) {
    return call.owner().startsWith("java/util/function/")
        || call.owner().equals("java/util/concurrent/Callable");
  }

  static @Nullable KnownCall get(MethodCall call) {
    String descriptor = call.descriptor();
    // Another process can write to a mapped file.
    if (descriptor.contains("java/nio/") || descriptor.contains("java/lang/foreign/")) {
      return null;
    }
    String name = call.name().startsWith("weakCompareAndSet") ? "compareAndSet" : call.name();
    String key = family(call.owner()) + "." + name;
    boolean timed = descriptor.contains("TimeUnit;)") || descriptor.startsWith("(J");
    String form = timed ? "(time)" : descriptor.startsWith("(Z") ? "(flag)" : "()";
    return ALL.getOrDefault(key + form, ALL.get(key));
  }

  private static String family(String type) {
    if (type.startsWith(ATOMIC) || type.equals(HANDLE)) {
      return "atomic";
    }
    return type.startsWith("org/fuellock/locks/") ? "lock" : FAMILIES.getOrDefault(type, type);
  }

  private static void values() {
    family("value", "java/lang/", "Boolean Integer Long String Enum Math");
    family("value", "java/util/", "concurrent/TimeUnit");
    family("value", "java/time/", "Duration");
    quiet(
        "value",
        "booleanValue intValue longValue ordinal equals equalsIgnoreCase startsWith isEmpty"
            + " min max toMillis toNanos ofMillis ofNanos ofSeconds");
    quiet("value", "valueOf(flag)");
    // Their equals would be the program's.
    quiet("java/util/Objects", "isNull nonNull requireNonNull");
    quiet("java/util/Optional", "isPresent isEmpty");
    quiet("java/lang/Object", "getClass");
    polls(
        "atomic",
        "get getVolatile getAcquire getOpaque getPlain getReference getStamp isMarked sum");
    tries("atomic", "compareAndSet");
  }

  private static void threads() {
    quiet("java/lang/Thread", "currentThread");
    quiet("java/lang/Thread", "onSpinWait", PollTrait.SPINS);
    quiet("java/lang/Thread", "yield", PollTrait.YIELDS);
    quiet("java/lang/Thread", "sleep", PollTrait.SLEEPS);
    quiet("value", "sleep", PollTrait.SLEEPS);
    quiet("java/util/concurrent/locks/LockSupport", "parkNanos", PollTrait.SLEEPS);
    // A loop that asks nothing else keeps a thread alive on purpose.
    quiet("java/lang/Thread", "isInterrupted");
    polls("java/lang/Thread", "getState", PollTrait.ASKS_THREAD, PollTrait.ASKS_LOCK);
    polls("java/lang/Thread", "isAlive", PollTrait.ASKS_THREAD);
    quiet(
        "java/lang/Thread",
        "join(time)",
        PollTrait.SLEEPS,
        PollTrait.ASKS_THREAD,
        PollTrait.SYNCHRONIZES);
    put("java/lang/Thread", "interrupted", CallEffect.IF_TRUE, false);
    quiet(
        "java/lang/Object",
        "wait(time)",
        PollTrait.SLEEPS,
        PollTrait.TOGGLES_LOCK,
        PollTrait.SYNCHRONIZES);
  }

  private static void synchronizers() {
    String concurrent = "java/util/concurrent/";
    family(
        "lock", concurrent + "locks/", "Lock ReentrantLock ReentrantReadWriteLock ReadWriteLock");
    family("lock", concurrent + "locks/ReentrantReadWriteLock$", "ReadLock WriteLock");
    quiet("lock", "readLock writeLock");
    quiet("lock", "lock lockInterruptibly unlock", PollTrait.TOGGLES_LOCK, PollTrait.SYNCHRONIZES);
    polls(
        "lock",
        "isLocked isWriteLocked hasQueuedThreads hasQueuedThread getQueueLength",
        PollTrait.ASKS_LOCK);
    tries("lock", "tryLock()", PollTrait.ASKS_LOCK);
    tries("lock", "tryLock(time)", PollTrait.ASKS_LOCK, PollTrait.SLEEPS);
    quiet(
        concurrent + "locks/Condition",
        "await(time)",
        PollTrait.SLEEPS,
        PollTrait.TOGGLES_LOCK,
        PollTrait.SYNCHRONIZES);

    family(
        "future", concurrent, "Future FutureTask CompletableFuture ForkJoinTask ScheduledFuture");
    polls("future", "isDone isCancelled isCompletedExceptionally");
    polls("future", "get(time)", PollTrait.SLEEPS);
    family(
        "pool",
        concurrent,
        "ExecutorService ScheduledExecutorService ThreadPoolExecutor ForkJoinPool");
    polls("pool", "isShutdown isTerminated getActiveCount getCompletedTaskCount");
    quiet("pool", "getQueue");
    polls("pool", "awaitTermination", PollTrait.SLEEPS);
    polls(concurrent + "CountDownLatch", "getCount");
    polls(concurrent + "CountDownLatch", "await(time)", PollTrait.SLEEPS);
    polls(concurrent + "Semaphore", "availablePermits");
    tries(concurrent + "Semaphore", "tryAcquire()");
    tries(concurrent + "Semaphore", "tryAcquire(time)", PollTrait.SLEEPS);
  }

  private static void collections() {
    family(
        "any collection",
        "java/util/",
        "Collection List Set Map Queue Deque ArrayList LinkedList ArrayDeque HashMap HashSet Vector Hashtable");
    family(
        "collection",
        "java/util/concurrent/",
        "BlockingQueue BlockingDeque ArrayBlockingQueue LinkedBlockingQueue LinkedBlockingDeque"
            + " ConcurrentLinkedQueue ConcurrentLinkedDeque ConcurrentMap ConcurrentHashMap"
            + " CopyOnWriteArrayList");
    for (PollTrait trait : List.of(PollTrait.ASKS_COLLECTION, PollTrait.SYNCHRONIZES)) {
      String family = trait == PollTrait.SYNCHRONIZES ? "collection" : "any collection";
      put(family, "isEmpty size contains containsKey get peek", CallEffect.NEVER, true, trait);
      put(family, "poll() offer()", CallEffect.IF_TRUE, true, trait);
    }
    put(
        "collection",
        "poll(time) offer(time)",
        CallEffect.IF_TRUE,
        true,
        PollTrait.SYNCHRONIZES,
        PollTrait.SLEEPS);
  }

  private static void family(String family, String prefix, String types) {
    for (String type : types.split(" ", -1)) {
      FAMILIES.put(prefix + type, family);
    }
  }

  private static void quiet(String family, String names, PollTrait... traits) {
    put(family, names, CallEffect.NEVER, false, traits);
  }

  private static void polls(String family, String names, PollTrait... traits) {
    put(family, names, CallEffect.NEVER, true, with(traits, PollTrait.SYNCHRONIZES));
  }

  private static void tries(String family, String names, PollTrait... traits) {
    put(
        family,
        names,
        CallEffect.IF_TRUE,
        true,
        with(with(traits, PollTrait.SYNCHRONIZES), PollTrait.TRIES));
  }

  private static PollTrait[] with(PollTrait[] traits, PollTrait more) {
    PollTrait[] all = Arrays.copyOf(traits, traits.length + 1);
    all[traits.length] = more;
    return all;
  }

  private static void put(
      String family, String names, CallEffect effect, boolean polls, PollTrait... traits) {
    for (String name : names.split(" ", -1)) {
      ALL.put(family + "." + name, new KnownCall(effect, polls, Set.of(traits)));
    }
  }
}
