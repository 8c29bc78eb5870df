// needs: guava failureaccess
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;

/** The loaders of two keys each ask the cache for the other key. */
public class GuavaLoadersCross {
  static final Phaser BOTH = new Phaser(2);
  static final LoadingCache<Boolean, Integer> CACHE =
      CacheBuilder.newBuilder().build(CacheLoader.from(GuavaLoadersCross::load));

  static int load(boolean key) {
    BOTH.arriveAndAwaitAdvance();
    return CACHE.getUnchecked(!key) + 1; // fault
  }

  public static void main(String[] args) throws Exception {
    Callable<Integer> yes = () -> CACHE.get(true);
    Callable<Integer> no = () -> CACHE.get(false);
    Executors.newCachedThreadPool().invokeAll(List.of(yes, no));
  }
}
