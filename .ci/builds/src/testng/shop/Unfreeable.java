package shop;

import org.testng.annotations.Test;

public class Unfreeable {
  @Test
  public void monitors() {
    Faults.monitorCycle();
  }
}
