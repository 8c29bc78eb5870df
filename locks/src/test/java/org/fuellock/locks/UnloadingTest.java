package org.fuellock.locks;

import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An application that used the locks can be undeployed, though its threads live on. */
@ErasedOnly
class UnloadingTest {
  @ParameterizedTest
  @ValueSource(classes = {ReentrantCohortLock.class, CohortLock.class, SpinLock.class})
  void theLibraryDoesNotKeepItsClassLoader(Class<?> type) throws Exception {
    WeakReference<ClassLoader> loader = useInOwnLoader(type);
    Actor.until(
        () -> {
          System.gc();
          return loader.get() == null;
        });
  }

  private static WeakReference<ClassLoader> useInOwnLoader(Class<?> type) throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      path.add(Path.of(entry).toUri().toURL());
    }
    try (URLClassLoader loader = new URLClassLoader(path.toArray(URL[]::new), null)) {
      Lock lock = (Lock) loader.loadClass(type.getName()).getConstructor().newInstance();
      Condition condition = lock.newCondition();
      lock.lock();
      Actor signaller = Locking.queue(() -> Locking.holding(lock, condition::signal));
      Await.TIMED.on(condition, TimeUnit.DAYS.toMillis(1));
      lock.unlock();
      signaller.join();
      return new WeakReference<>(loader);
    }
  }
}
