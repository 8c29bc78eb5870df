package org.fuellock.agent.internal.heap;

import static org.fuellock.agent.internal.heap.HprofFile.ID;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.fuellock.agent.internal.jdk.CodeOwner;

/** The roots that a dump lists: the threads, what their frames hold, and what native code holds. */
final class RootTable {
  /** Takes an object that a frame holds. The innermost has depth 0, and -1 stands for none. */
  interface FrameRootVisitor {
    void visit(int object, int depth);
  }

  /** Stands for a thread's serial number, in the chain of the roots that belong to no thread. */
  private static final long GLOBAL = -1;

  /** Likewise, in the chain of the threads themselves. */
  private static final long THREADS = -2;

  private static final int SERIAL = ID;
  private static final int DEPTH_OR_TRACE = ID + 4;

  private final HprofFile file;
  private final ObjectIndex index;
  private final ClassTable classes;

  /** By a thread's serial number, the position of the last of its roots. */
  private final IdTable lastRoots;

  /** By the position of a root, that of the one before it in its chain. */
  private final IdTable earlierRoots;

  // The positions of records: by the thread's object, by serial number, and by id.
  private final IdTable threads;
  private final IdTable traces;
  private final IdTable frames;

  RootTable(HprofFile file, ObjectIndex index, ClassTable classes, DumpFolder folder)
      throws IOException {
    this.file = file;
    this.index = index;
    this.classes = classes;
    this.lastRoots = new IdTable(folder);
    this.earlierRoots = new IdTable(folder);
    this.threads = new IdTable(folder);
    this.traces = new IdTable(folder);
    this.frames = new IdTable(folder);
  }

  /** Takes each record of the dump, before anything is asked. */
  void add(int tag, long position) throws IOException {
    switch (tag) {
      case HprofFile.FRAME -> frames.put(file.id(position), position);
      case HprofFile.TRACE -> traces.put(file.u4(position), position);
      case HprofFile.ROOT_JAVA_FRAME, HprofFile.ROOT_JNI_LOCAL ->
          link(file.u4(position + SERIAL), position);
      case HprofFile.ROOT_JNI_GLOBAL, HprofFile.ROOT_UNKNOWN -> link(GLOBAL, position);
      case HprofFile.ROOT_THREAD -> {
        if (objectAt(position) == ObjectIndex.NONE) {
          throw new DamagedDumpException("a thread has no object");
        }
        threads.put(objectAt(position), position);
        link(THREADS, position);
      }
      default -> {}
    }
  }

  /** Whether the object is a thread whose stack the dump has. */
  boolean hasStack(int object) {
    return threads.get(object) != IdTable.ABSENT;
  }

  void forEachThread(IntConsumer visitor) {
    forEachIn(THREADS, visitor);
  }

  void forEachNativeReference(IntConsumer visitor) {
    forEachIn(GLOBAL, visitor);
  }

  void forEachOnStack(int thread, FrameRootVisitor visitor) {
    long serial = file.u4(threads.get(thread) + SERIAL);
    for (long at = lastRoots.get(serial); at != IdTable.ABSENT; at = earlierRoots.get(at)) {
      visitor.visit(objectAt(at), (int) file.u4(at + DEPTH_OR_TRACE));
    }
  }

  /**
   * Returns for each frame, innermost first, whether it acts for the program. A test runner's
   * engine or a build tool acts for itself until it calls the program's code, and the JDK and the
   * runner's assertions act for whoever called them.
   */
  boolean[] actsForProgram(int thread, boolean outermostDoes) {
    long trace = traceOf(thread);
    boolean[] acts = new boolean[depthOf(trace)];
    boolean forProgram = outermostDoes;
    for (int depth = acts.length - 1; depth >= 0; depth--) {
      DumpedClass type = classOf(frameOf(trace, depth));
      CodeOwner owner = type.owner();
      if (owner != CodeOwner.JDK && (owner != CodeOwner.RUNNER || CodeOwner.isEngine(type.name))) {
        forProgram = owner == CodeOwner.PROGRAM;
      }
      acts[depth] = forProgram;
    }
    return acts;
  }

  /** Returns the frames, innermost first. */
  List<DumpedFrame> stackOf(int thread) {
    long trace = traceOf(thread);
    int[] references = new int[depthOf(trace)];
    forEachOnStack(
        thread,
        (object, depth) -> {
          if (depth >= 0 && depth < references.length && !isCoverageProbes(object)) {
            references[depth]++;
          }
        });
    List<DumpedFrame> stack = new ArrayList<>();
    for (int depth = 0; depth < references.length; depth++) {
      long frame = frameOf(trace, depth);
      DumpedClass type = classOf(frame);
      stack.add(
          new DumpedFrame(
              type.owner(),
              type.name,
              classes.symbol(file.id(frame + ID)),
              classes.symbol(file.id(frame + 2 * ID)),
              (int) file.u4(frame + 4 * ID + 4),
              references[depth]));
    }
    return stack;
  }

  /** A coverage tool adds a local of this type, which the method's class file does not have. */
  private boolean isCoverageProbes(int object) {
    long position = object == ObjectIndex.NONE ? 0 : index.positionOf(object);
    return position != 0
        && file.tagAt(position) == HprofFile.PRIMITIVE_ARRAY
        && file.u1(position + HprofFile.ARRAY_LENGTH + 4) == HprofFile.BOOLEAN;
  }

  private long traceOf(int thread) {
    long trace = traces.get(file.u4(threads.get(thread) + DEPTH_OR_TRACE));
    if (trace == IdTable.ABSENT) {
      throw new DamagedDumpException("a thread has no stack trace");
    }
    return trace;
  }

  /** A trace has its own serial number, its thread's, the count of its frames, and their ids. */
  private int depthOf(long trace) {
    long depth = file.u4(trace + 8);
    if (12 + depth * ID != file.u4(trace - 4)) {
      throw new DamagedDumpException("a stack trace has the wrong length");
    }
    return (int) depth;
  }

  /** A frame has the ids of itself, its method, descriptor and file, a class and a line. */
  private long frameOf(long trace, int depth) {
    long frame = frames.get(file.id(trace + 12 + (long) depth * ID));
    if (frame == IdTable.ABSENT) {
      throw new DamagedDumpException("a stack trace lacks a frame");
    }
    return frame;
  }

  private DumpedClass classOf(long frame) {
    return classes.bySerial(file.u4(frame + 4 * ID));
  }

  private void link(long chain, long position) throws IOException {
    long earlier = lastRoots.get(chain);
    if (earlier != IdTable.ABSENT) {
      earlierRoots.put(position, earlier);
    }
    lastRoots.put(chain, position);
  }

  private void forEachIn(long chain, IntConsumer visitor) {
    for (long at = lastRoots.get(chain); at != IdTable.ABSENT; at = earlierRoots.get(at)) {
      visitor.accept(objectAt(at));
    }
  }

  private int objectAt(long position) {
    return index.numberOf(file.id(position));
  }
}
