package shop;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

public class Hangs {
  @Test
  public void a_latch() throws Exception {
    Faults.forgottenLatch();
  }

  @Test
  public void b_swallows() {
    Faults.swallowedInterrupt();
  }

  @Test
  @Timeout(60)
  public void c_timed() throws Exception {
    Faults.starvedPool();
  }

  @Test
  public void d_passes() {}

  @AfterAll
  public static void cleanUp() {
    Faults.swallowedInterrupt();
  }
}
