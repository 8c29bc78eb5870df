package org.fuellock.bench.loads;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.ThreadParams;

/** Some threads put into a {@link Buffer} and the others take. It counts the items taken. */
@State(Scope.Thread)
@Threads(8)
public class BoundedBuffer {
  @Param("4")
  public int producers;

  private final Work item = new Work();
  private boolean isProducer;

  @Setup
  public void setUp(ThreadParams thread) {
    if (producers < 1 || producers >= thread.getThreadCount()) {
      throw new IllegalArgumentException(
          "a bounded buffer needs a producer and a consumer, but %d of %d threads produce"
              .formatted(producers, thread.getThreadCount()));
    }
    isProducer = thread.getThreadIndex() < producers;
  }

  @Benchmark
  public void putOrTake(Buffer buffer, Tally tally) throws InterruptedException {
    if (tally.isOver()) {
      tally.leave(buffer::close);
    } else if (isProducer) {
      buffer.put(item);
    } else if (buffer.take() != null) {
      tally.count();
    }
  }
}
