package shop;

import org.junit.AfterClass;
import org.junit.Test;

public class Hangs {
  @Test
  public void a_latch() throws Exception {
    Faults.forgottenLatch();
  }

  @Test
  public void b_swallows() {
    Faults.swallowedInterrupt();
  }

  @Test(timeout = 60_000)
  public void c_timed() throws Exception {
    Faults.starvedPool();
  }

  @Test
  public void d_passes() {}

  @AfterClass
  public static void cleanUp() {
    Faults.swallowedInterrupt();
  }
}
