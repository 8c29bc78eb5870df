package org.fuellock.locks;

import static org.fuellock.locks.Locking.assertFree;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertThrowsExactly;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.fuellock.locks.Subjects.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a replacement for {@link ReentrantLock} needs, but cannot be asked of the two alike. */
class DropInTest {
  @Test
  void noMethodIsMissingOrDeclaredDifferently() throws Exception {
    List<Method> methods =
        Stream.of(ReentrantLock.class.getDeclaredMethods())
            .filter(method -> (method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
            .toList();
    assertTrue(methods.size() >= 19, methods::toString);
    for (Method theirs : methods) {
      Method ours =
          ReentrantCohortLock.class.getDeclaredMethod(theirs.getName(), theirs.getParameterTypes());
      assertEquals(
          theirs.toGenericString().replace(ReentrantLock.class.getName() + ".", ""),
          ours.toGenericString().replace(ReentrantCohortLock.class.getName() + ".", ""));
    }
  }

  @Test
  void theClassAndItsConstructorsAreDeclaredAlike() throws Exception {
    assertEquals(ReentrantLock.class.getModifiers(), ReentrantCohortLock.class.getModifiers());
    for (Class<?> type : ReentrantLock.class.getInterfaces()) {
      assertTrue(type.isAssignableFrom(ReentrantCohortLock.class), type::getName);
    }
    for (Constructor<?> theirs : ReentrantLock.class.getConstructors()) {
      assertEquals(
          theirs.getModifiers(),
          ReentrantCohortLock.class.getConstructor(theirs.getParameterTypes()).getModifiers());
    }
  }

  /** Sets the count directly, since two billion calls take too long. */
  @ParameterizedTest
  @MethodSource("org.fuellock.locks.Subjects#dropIns")
  void theHoldCountStopsAtItsMaximum(Subject<ReentrantCohortLock> subject) throws Exception {
    ReentrantCohortLock lock = subject.make();
    Field reentries = LockWord.class.getDeclaredField("reentries");
    reentries.setAccessible(true);
    lock.lock();
    reentries.setInt(lock, Integer.MAX_VALUE - 2);
    assertEquals(Integer.MAX_VALUE - 1, lock.getHoldCount());
    lock.lock();
    for (Take form : Take.values()) {
      Error overflow = assertThrowsExactly(Error.class, () -> form.on(lock));
      assertEquals("Maximum lock count exceeded", overflow.getMessage());
    }
    assertThrowsExactly(Error.class, lock::tryLock);
    assertEquals(Integer.MAX_VALUE, lock.getHoldCount());
    reentries.setInt(lock, 1);
    lock.unlock();
    lock.unlock();
    assertFree(lock);
  }

  @Test
  void aNullTopologyIsRefusedByName() {
    Exception refused =
        assertThrows(NullPointerException.class, () -> new ReentrantCohortLock((Topology) null));
    assertEquals("topology", refused.getMessage());
  }
}
