package org.fuellock.bench.loads;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.concurrent.locks.Lock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/** Threads write small records to one file, each with a system call made under the lock. */
@State(Scope.Thread)
@Threads(8)
public class Journal {
  private static final int RECORD_BYTES = 64;
  private static final int FILE_BYTES = 1 << 20;
  private static final int STEPS_OUTSIDE = 150;

  /** A temporary file that is written round and round, so that it stays small. */
  @State(Scope.Benchmark)
  public static class Log {
    @Param("DROP_IN")
    public Contender lock;

    private Lock mutex;
    private FileChannel file;
    private long position;

    @Setup
    public void open() throws IOException {
      mutex = lock.newLock();
      file = FileChannel.open(Files.createTempFile("journal", null), WRITE, DELETE_ON_CLOSE);
    }

    @TearDown
    public void close() throws IOException {
      file.close();
    }

    void append(ByteBuffer record) throws IOException {
      mutex.lock();
      try {
        position = (position + file.write(record, position)) % FILE_BYTES;
      } finally {
        mutex.unlock();
      }
    }
  }

  private final ByteBuffer record = ByteBuffer.allocateDirect(RECORD_BYTES);
  private final Work own = new Work();

  @Benchmark
  public void write(Log log, Tally tally) throws IOException {
    log.append(record.clear());
    tally.count();
    own.advance(STEPS_OUTSIDE);
  }
}
