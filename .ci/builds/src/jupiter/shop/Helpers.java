package shop;

import org.junit.jupiter.api.Test;

public class Helpers {
  @Test
  public void deadlock() throws Exception {
    Faults.cycleAmongHelpers();
  }
}
