package shop;

import org.junit.jupiter.api.Test;

public class Unfreeable {
  @Test
  public void monitors() {
    Faults.monitorCycle();
  }
}
