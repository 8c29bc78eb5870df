package shop;

import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A timer runs throughout, as one does after a test that has left a framework's context cached. */
public class BesideATimer {
  @BeforeAll
  public static void startTimer() {
    var unused =
        Executors.newSingleThreadScheduledExecutor(BesideATimer::daemon)
            .scheduleAtFixedRate(() -> {}, 0, 1, TimeUnit.SECONDS);
  }

  @Test
  public void a_latch() throws Exception {
    Faults.forgottenLatch();
  }

  @Test
  public void d_passes() {}

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "housekeeper");
    thread.setDaemon(true);
    return thread;
  }
}
