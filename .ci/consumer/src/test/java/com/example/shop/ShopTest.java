package com.example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.junit.GhostTest;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ShopTest {
  private final Shop shop = new Shop();

  @GhostTest
  void sellsEverything() {
    assertEquals(3_000, shop.rush());
  }

  @GhostTest
  void aLeakIsCaught() {
    assertEquals(
        ProgressViolation.Kind.UNMET_OBLIGATION, Ghost.assertViolation(shop.stock::lock).kind());
  }
}
