package shop;

import org.junit.Test;

public class Unfreeable {
  @Test
  public void monitors() {
    Faults.monitorCycle();
  }
}
