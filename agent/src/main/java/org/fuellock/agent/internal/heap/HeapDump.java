package org.fuellock.agent.internal.heap;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A dump of this JVM's heap, in which some chosen objects can be found. Taking one collects garbage
 * and pauses the program. Closing it removes it from the disk.
 */
public final class HeapDump implements Closeable {
  /** A dump has ids of 8 bytes, the JVM may write it in parts first, and its index takes room. */
  private static final int DISK_PER_HEAP_BYTE = 4;

  /**
   * The chosen objects, while the JVM writes. An address means nothing outside its dump, so they
   * are found through this field. It is written under the lock of this class.
   */
  @SuppressWarnings("UnusedVariable")
  private static volatile Object @Nullable [] chosenObjects;

  /** How long the JVM took to write it. */
  public final long pauseNanos;

  final HeapGraph graph;
  private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();

  private HeapDump(HeapGraph graph, Object[] chosen, long pauseNanos) {
    this.pauseNanos = pauseNanos;
    this.graph = graph;
    int[] found = graph.elementsOf(findChosen(graph));
    if (found.length != chosen.length) {
      throw new DamagedDumpException("it is not of this JVM");
    }
    for (int i = 0; i < chosen.length; i++) {
      if (found[i] == ObjectIndex.NONE) {
        throw new DamagedDumpException("it lacks an object that is alive");
      }
      numbers.put(chosen[i], found[i]);
    }
  }

  /**
   * Dumps the heap into a new folder under the given one.
   *
   * @param chosen a set that compares by identity
   */
  public static HeapDump take(Path parent, Set<Object> chosen) throws IOException {
    Object[] objects = chosen.toArray();
    DumpFolder folder = new DumpFolder(parent);
    try {
      if (folder.usableBytes() / DISK_PER_HEAP_BYTE < HeapUse.bytes()) {
        throw new IOException("a heap dump might fill the disk of " + parent);
      }
      File file = folder.file("heap.hprof");
      long begin = System.nanoTime();
      write(file, objects);
      long pauseNanos = System.nanoTime() - begin;
      return new HeapDump(new HeapGraph(folder, file), objects, pauseNanos);
    } catch (IOException | RuntimeException | Error e) {
      folder.close();
      throw e;
    }
  }

  /** Returns how many objects it has. */
  public int objects() {
    return graph.size();
  }

  /** Returns the number by which a search knows one of the chosen objects. */
  public int numberOf(Object chosen) {
    Integer number = numbers.get(chosen);
    if (number == null) {
      throw new IllegalArgumentException("the object was not chosen");
    }
    return number;
  }

  @Override
  public void close() {
    graph.folder.close();
  }

  private static synchronized void write(File file, Object[] objects) throws IOException {
    HotSpotDiagnosticMXBean jvm =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    if (jvm == null) {
      throw new IOException("this JVM cannot dump its heap");
    }
    chosenObjects = objects;
    try {
      jvm.dumpHeap(file.getPath(), /* live= */ true);
    } finally {
      chosenObjects = null;
    }
  }

  private static int findChosen(HeapGraph graph) {
    ClassTable classes = graph.classes;
    int[] array = {ObjectIndex.NONE};
    for (int place = 0; place < classes.size(); place++) {
      if (classes.nameOnly(classes.objectAt(place)).name.equals(HeapDump.class.getName())) {
        classes.forEachStaticField(
            classes.objectAt(place),
            (name, value) -> {
              if (value != ObjectIndex.NONE && classes.symbol(name).equals("chosenObjects")) {
                array[0] = value;
              }
            });
      }
    }
    if (array[0] == ObjectIndex.NONE) {
      throw new DamagedDumpException("it is not of this JVM");
    }
    return array[0];
  }
}
