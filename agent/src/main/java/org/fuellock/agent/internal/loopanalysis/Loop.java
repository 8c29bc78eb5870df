package org.fuellock.agent.internal.loopanalysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;

/** The source lines of one loop in the program, numbered so that a fuel hook can name it. */
public final class Loop {
  private static final NumberedTable<Loop> ALL = new NumberedTable<>();

  public final int number;
  public final String site;
  private final String type;
  private final String method;
  private final int firstLine;
  private final int lastLine;

  private Loop(int number, String type, String method, String site, int firstLine, int lastLine) {
    this.number = number;
    this.type = type;
    this.method = method;
    this.site = site;
    this.firstLine = firstLine;
    this.lastLine = lastLine;
  }

  static Loop register(String type, String method, String site, int firstLine, int lastLine) {
    return ALL.add(number -> new Loop(number, type, method, site, firstLine, lastLine));
  }

  /** Returns the loops that a stack is inside of, outermost first. It goes by lines. */
  public static List<Loop> around(List<StackTraceElement> stack) {
    List<Loop> loops = new ArrayList<>();
    int size = ALL.size();
    List<StackTraceElement> frames = new ArrayList<>(stack);
    Collections.reverse(frames);
    for (StackTraceElement frame : new LinkedHashSet<>(frames)) {
      for (int i = 0; i < size; i++) {
        if (ALL.get(i).contains(frame) && !loops.contains(ALL.get(i))) {
          loops.add(ALL.get(i));
        }
      }
    }
    return loops;
  }

  public boolean contains(StackTraceElement frame) {
    int line = Math.max(0, frame.getLineNumber());
    return firstLine <= line
        && line <= lastLine
        && method.equals(frame.getMethodName())
        && type.equals(frame.getClassName());
  }
}
