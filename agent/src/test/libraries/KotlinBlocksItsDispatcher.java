// needs: kotlin
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import kotlin.Unit;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.CoroutineStart;
import kotlinx.coroutines.Dispatchers;
import kotlinx.coroutines.GlobalScope;

/** Each of the default dispatcher's workers blocks for a coroutine on that dispatcher. */
public class KotlinBlocksItsDispatcher {
  static Object lookUp() {
    try {
      return BuildersKt.runBlocking(Dispatchers.getDefault(), (scope, rest) -> 42); // fault
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  public static void main(String[] args) throws Exception {
    System.setProperty("kotlinx.coroutines.scheduler.core.pool.size", "3");
    Phaser all = new Phaser(3);
    CountDownLatch done = new CountDownLatch(3);
    for (int i = 0; i < 3; i++) {
      BuildersKt.launch(
          GlobalScope.INSTANCE,
          Dispatchers.getDefault(),
          CoroutineStart.DEFAULT,
          (scope, rest) -> {
            all.arriveAndAwaitAdvance();
            lookUp();
            done.countDown();
            return Unit.INSTANCE;
          });
    }
    done.await();
  }
}
