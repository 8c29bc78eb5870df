package org.fuellock.examples.plain;

import java.util.concurrent.Phaser;

/** Two transfers cross. Each has the monitor of its own account, and needs the other. */
public final class MonitorCycle {

  private static final Phaser bothWithdrawn = new Phaser(2);

  private static final class Account {
    private int balance = 100;

    synchronized void transferTo(Account other, int amount) {
      balance -= amount;
      bothWithdrawn.arriveAndAwaitAdvance(); // Makes the unlucky schedule certain.
      other.deposit(amount);
    }

    synchronized int deposit(int amount) {
      balance += amount;
      return balance;
    }
  }

  private MonitorCycle() {}

  public static void main(String... args) {
    Account alice = new Account();
    Account bob = new Account();
    new Thread(() -> bob.transferTo(alice, 5), "refund").start();
    alice.transferTo(bob, 20);
  }
}
