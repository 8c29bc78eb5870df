package org.fuellock.agent.internal.bytecode;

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
  record Known(Effect effect, boolean polls, Set<Trait> traits) {}

  private static final String ATOMIC = "java/util/concurrent/atomic/";
  private static final String HANDLE = "java/lang/invoke/VarHandle";
  private static final Map<String, Known> ALL = new HashMap<>();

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
  static boolean canBeOverridden(Call call) {
    return !call.owner().startsWith(ATOMIC)
        && !family(call.owner()).equals("value")
        && !call.owner().equals(HANDLE)
        && !call.name().equals("wait")
        && !call.name().equals("getClass");
  }

  /** Whether a failed attempt depends on the clock, or can be noticed, in a queue of this class. */
  static boolean isExcepted(String type, Call call) {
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
  static boolean isFunction(Call call) {
    return call.owner().startsWith("java/util/function/")
        || call.owner().equals("java/util/concurrent/Callable");
  }

  static @Nullable Known get(Call call) {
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
    quiet("java/lang/Thread", "onSpinWait", Trait.SPINS);
    quiet("java/lang/Thread", "yield", Trait.YIELDS);
    quiet("java/lang/Thread", "sleep", Trait.SLEEPS);
    quiet("value", "sleep", Trait.SLEEPS);
    quiet("java/util/concurrent/locks/LockSupport", "parkNanos", Trait.SLEEPS);
    // A loop that asks nothing else keeps a thread alive on purpose.
    quiet("java/lang/Thread", "isInterrupted");
    polls("java/lang/Thread", "getState", Trait.ASKS_THREAD, Trait.ASKS_LOCK);
    polls("java/lang/Thread", "isAlive", Trait.ASKS_THREAD);
    quiet("java/lang/Thread", "join(time)", Trait.SLEEPS, Trait.ASKS_THREAD, Trait.SYNCHRONIZES);
    put("java/lang/Thread", "interrupted", Effect.IF_TRUE, false);
    quiet("java/lang/Object", "wait(time)", Trait.SLEEPS, Trait.TOGGLES_LOCK, Trait.SYNCHRONIZES);
  }

  private static void synchronizers() {
    String concurrent = "java/util/concurrent/";
    family(
        "lock", concurrent + "locks/", "Lock ReentrantLock ReentrantReadWriteLock ReadWriteLock");
    family("lock", concurrent + "locks/ReentrantReadWriteLock$", "ReadLock WriteLock");
    quiet("lock", "readLock writeLock");
    quiet("lock", "lock lockInterruptibly unlock", Trait.TOGGLES_LOCK, Trait.SYNCHRONIZES);
    polls(
        "lock",
        "isLocked isWriteLocked hasQueuedThreads hasQueuedThread getQueueLength",
        Trait.ASKS_LOCK);
    tries("lock", "tryLock()", Trait.ASKS_LOCK);
    tries("lock", "tryLock(time)", Trait.ASKS_LOCK, Trait.SLEEPS);
    quiet(
        concurrent + "locks/Condition",
        "await(time)",
        Trait.SLEEPS,
        Trait.TOGGLES_LOCK,
        Trait.SYNCHRONIZES);

    family(
        "future", concurrent, "Future FutureTask CompletableFuture ForkJoinTask ScheduledFuture");
    polls("future", "isDone isCancelled isCompletedExceptionally");
    polls("future", "get(time)", Trait.SLEEPS);
    family(
        "pool",
        concurrent,
        "ExecutorService ScheduledExecutorService ThreadPoolExecutor ForkJoinPool");
    polls("pool", "isShutdown isTerminated getActiveCount getCompletedTaskCount");
    quiet("pool", "getQueue");
    polls("pool", "awaitTermination", Trait.SLEEPS);
    polls(concurrent + "CountDownLatch", "getCount");
    polls(concurrent + "CountDownLatch", "await(time)", Trait.SLEEPS);
    polls(concurrent + "Semaphore", "availablePermits");
    tries(concurrent + "Semaphore", "tryAcquire()");
    tries(concurrent + "Semaphore", "tryAcquire(time)", Trait.SLEEPS);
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
    for (Trait trait : List.of(Trait.ASKS_COLLECTION, Trait.SYNCHRONIZES)) {
      String family = trait == Trait.SYNCHRONIZES ? "collection" : "any collection";
      put(family, "isEmpty size contains containsKey get peek", Effect.NEVER, true, trait);
      put(family, "poll() offer()", Effect.IF_TRUE, true, trait);
    }
    put(
        "collection",
        "poll(time) offer(time)",
        Effect.IF_TRUE,
        true,
        Trait.SYNCHRONIZES,
        Trait.SLEEPS);
  }

  private static void family(String family, String prefix, String types) {
    for (String type : types.split(" ", -1)) {
      FAMILIES.put(prefix + type, family);
    }
  }

  private static void quiet(String family, String names, Trait... traits) {
    put(family, names, Effect.NEVER, false, traits);
  }

  private static void polls(String family, String names, Trait... traits) {
    put(family, names, Effect.NEVER, true, with(traits, Trait.SYNCHRONIZES));
  }

  private static void tries(String family, String names, Trait... traits) {
    put(family, names, Effect.IF_TRUE, true, with(with(traits, Trait.SYNCHRONIZES), Trait.TRIES));
  }

  private static Trait[] with(Trait[] traits, Trait more) {
    Trait[] all = Arrays.copyOf(traits, traits.length + 1);
    all[traits.length] = more;
    return all;
  }

  private static void put(
      String family, String names, Effect effect, boolean polls, Trait... traits) {
    for (String name : names.split(" ", -1)) {
      ALL.put(family + "." + name, new Known(effect, polls, Set.of(traits)));
    }
  }
}
