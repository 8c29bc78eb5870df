package org.fuellock.agent.internal.detect;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.util.Collection;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.heap.DumpFolder;
import org.fuellock.agent.internal.heap.HeapUse;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/** Takes the heap dumps that the settings allow, and charges them to the budget. */
final class HeapDumps {
  interface Questioning {
    void ask(HeapQuestions heap) throws IOException;
  }

  /** Of a crowd, only so many get names. */
  static final int MAX_NAMED = 64;

  /** A search keeps some hundred bytes on the program's heap for each thread. */
  private static final int MAX_THREADS = 1 << 14;

  final DumpBudget budget = new DumpBudget(System.nanoTime());

  private final LongSupplier limit;
  private boolean hasSaidTooLarge;

  HeapDumps(LongSupplier limit) {
    this.limit = limit;
  }

  boolean arePossible(WaitForGraph graph) {
    return Feature.HEAP.isOn()
        && limit.getAsLong() > 0
        && graph.snapshot.samples().size() <= MAX_THREADS;
  }

  /** Dumps the heap to ask about a hang. Returns false if no dump can be had, now or ever. */
  boolean ask(Hang hang, WaitForGraph graph, Questioning question) {
    List<ThreadSample> named =
        Stream.concat(hang.core().stream(), hang.members().stream())
            .distinct()
            .limit(MAX_NAMED)
            .toList();
    return ask(hang.needed(), named, graph, question);
  }

  /** The same, about threads that surely wait. */
  boolean ask(List<ThreadSample> waiting, WaitForGraph graph, Questioning question) {
    return ask(List.of(), waiting.stream().limit(MAX_NAMED).toList(), graph, question);
  }

  private boolean ask(
      Collection<ThreadSample> asked,
      List<ThreadSample> named,
      WaitForGraph graph,
      Questioning question) {
    long begin = System.nanoTime();
    if (!arePossible(graph) || isTooLarge()) {
      return false;
    }
    long collecting = System.nanoTime() - begin;
    long pause = -1;
    try (HeapQuestions heap = new HeapQuestions(graph, asked, named)) {
      pause = collecting + heap.pauseNanos();
      question.ask(heap);
    } catch (ClosedByInterruptException e) {
      // A program may interrupt every thread that it can find. The question is asked again.
    } catch (IOException | RuntimeException | LinkageError | InternalError | OutOfMemoryError e) {
      if (!DumpFolder.isJvmEnding()) {
        Feature.HEAP.fail(e);
        Feature.announceFailures(StandardError::print); // Now, since a halt may follow.
        return false;
      }
    } finally {
      long end = System.nanoTime();
      budget.charge(begin, pause < 0 ? end - begin : pause, end);
    }
    return true;
  }

  /** If only young objects take the heap past the limit, most may be garbage, and are collected. */
  private boolean isTooLarge() {
    long most = limit.getAsLong();
    if (!hasSaidTooLarge && HeapUse.bytes() > most && HeapUse.oldBytes() <= most) {
      System.gc();
    }
    long used = HeapUse.bytes();
    boolean isTooLarge = used > most;
    if (isTooLarge && !hasSaidTooLarge) {
      hasSaidTooLarge = true;
      StandardError.print(
          ("the search of the heap for who could end a wait was skipped: " + (used >> 20))
              + " MB are in use, which is more than fuellock.heap allows.");
    }
    return isTooLarge;
  }
}
