package shop;

import org.testng.annotations.AfterClass;
import org.testng.annotations.Test;

public class Hangs {
  @Test
  public void a_latch() throws Exception {
    Faults.forgottenLatch();
  }

  @Test
  public void b_swallows() {
    Faults.swallowedInterrupt();
  }

  @Test(timeOut = 60_000)
  public void c_timed() throws Exception {
    Faults.starvedPool();
  }

  @Test
  public void d_passes() {}

  @AfterClass
  public void cleanUp() {
    Faults.swallowedInterrupt();
  }
}
