package org.fuellock.simulator.locks;

/** The MCS lock: first in, first out, with each waiter spinning on a line of its own. */
final class McsLock extends SpinningLock {
  private static final ThreadLocal<McsQueue.Node> NODE =
      ThreadLocal.withInitial(McsQueue.Node::new);

  private final McsQueue queue = new McsQueue();

  @Override
  public void lock() {
    queue.acquire(NODE.get());
  }

  @Override
  public void unlock() {
    queue.release(NODE.get(), 0);
  }
}
