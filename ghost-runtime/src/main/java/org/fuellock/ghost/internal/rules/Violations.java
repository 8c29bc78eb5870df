package org.fuellock.ghost.internal.rules;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.report.Printer;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.state.ThreadState;

/** Makes violations out of reports. Their constructor is not for users, so it takes a handle. */
public final class Violations {
  private static final MethodHandle CONSTRUCTOR;
  private static final VarHandle SERIAL;

  static {
    try {
      Class<?> type = ProgressViolation.class;
      MethodHandles.Lookup inside = MethodHandles.privateLookupIn(type, MethodHandles.lookup());
      CONSTRUCTOR = inside.findConstructor(type, MethodType.methodType(void.class, Report.class));
      SERIAL = inside.findVarHandle(type, "serial", long.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ProgressViolation is of another version", e);
    }
  }

  private Violations() {}

  /** Returns a violation for the current thread to throw, having told of it: it may be caught. */
  static ProgressViolation raise(Report report) {
    return raise(Rules.currentThread(), report);
  }

  static ProgressViolation raise(ThreadState thread, Report report) {
    ProgressViolation violation = of(report);
    print(thread, "a violation in " + thread + ".", violation);
    thread.waiting.record(violation);
    Waits.noteViolation();
    return violation;
  }

  /** Throws, or with {@code fuellock.ghost=report} prints and returns. */
  static void throwOrPrint(Report report) {
    if (!Settings.REPORT_ONLY) {
      throw raise(report);
    }
    ThreadState thread = Rules.currentThread();
    print(thread, "a violation in " + thread + ", which is not thrown.", of(report));
  }

  static void print(ThreadState thread, String heading, Throwable report) {
    if (thread.listener == null || !thread.listener.isQuiet()) {
      Printer.print(heading, report);
    }
  }

  /** Returns a violation that is not the current thread's own. */
  public static ProgressViolation of(Report report) {
    try {
      return (ProgressViolation) CONSTRUCTOR.invokeExact(report);
    } catch (Error e) {
      throw e;
    } catch (Throwable t) {
      throw new AssertionError(t);
    }
  }

  public static boolean cameFirst(ProgressViolation one, ProgressViolation other) {
    return (long) SERIAL.get(one) < (long) SERIAL.get(other);
  }
}
