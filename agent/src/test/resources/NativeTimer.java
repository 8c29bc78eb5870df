import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.Semaphore;

/**
 * Waits for a POSIX timer, which calls back on a thread that the JVM has not yet seen. It needs JDK
 * 22, so it is run from source. The offsets are those of glibc on x86-64.
 */
public class NativeTimer {
  private static final Semaphore EXPIRED = new Semaphore(0);

  private static final int CLOCK_MONOTONIC = 1;
  private static final int SIGEV_THREAD = 2;
  private static final long SIGEV_NOTIFY = 12;
  private static final long SIGEV_NOTIFY_FUNCTION = 16;
  private static final long IT_VALUE_SECONDS = 16;

  public static void main(String[] args) throws Throwable {
    MemorySegment sigevent = Arena.global().allocate(JAVA_LONG, 8);
    sigevent.set(JAVA_INT, SIGEV_NOTIFY, SIGEV_THREAD);
    sigevent.set(ADDRESS, SIGEV_NOTIFY_FUNCTION, upcall());
    MemorySegment id = Arena.global().allocate(ADDRESS);
    libc("timer_create", JAVA_INT, ADDRESS, ADDRESS).invoke(CLOCK_MONOTONIC, sigevent, id);

    MemorySegment itimerspec = Arena.global().allocate(JAVA_LONG, 4);
    itimerspec.set(JAVA_LONG, IT_VALUE_SECONDS, 5);
    libc("timer_settime", ADDRESS, JAVA_INT, ADDRESS, ADDRESS)
        .invoke(id.get(ADDRESS, 0), 0, itimerspec, MemorySegment.NULL);
    EXPIRED.acquire();
  }

  static void expire(long unused) {
    EXPIRED.release();
  }

  private static MemorySegment upcall() throws ReflectiveOperationException {
    FunctionDescriptor type = FunctionDescriptor.ofVoid(JAVA_LONG);
    MethodHandle expire =
        MethodHandles.lookup().findStatic(NativeTimer.class, "expire", type.toMethodType());
    return Linker.nativeLinker().upcallStub(expire, type, Arena.global());
  }

  private static MethodHandle libc(String name, MemoryLayout... parameters) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(
        linker.defaultLookup().findOrThrow(name), FunctionDescriptor.of(JAVA_INT, parameters));
  }
}
