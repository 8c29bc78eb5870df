package org.fuellock.ghost.internal.report;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fuellock.ghost.internal.Escapes;
import org.fuellock.ghost.internal.Settings;

/**
 * Writes to standard error on a thread of its own. The caller may hold the mutex or any lock of the
 * program, and another thread may want that while it has the stream: in a {@code toString}, or in a
 * logger that the stream was redirected to. So the caller waits for the text, but not for ever.
 */
public final class Printer extends Thread {
  private static final long MAX_WAIT_NANOS = SECONDS.toNanos(1);

  /** Begins every message, so that a log can be searched. */
  public static final String PREFIX = "fuellock: ";

  /** The agent's log file, which gets a copy of each message. */
  private static volatile Consumer<String> log = text -> {};

  private Printer(Runnable job) {
    super(null, job, "fuellock-printer", 0, /* inheritThreadLocals= */ false);
    setDaemon(false);
  }

  public static void copyTo(Consumer<String> agentLog) {
    log = agentLog;
  }

  public static void print(String heading, Throwable report) {
    print(() -> heading + "\n" + traceOf(report));
  }

  /** Warns of opposite lock orders. */
  public static void warn(Report report) {
    if (Settings.REPORT_ONLY) {
      print(report::text);
    } else {
      log.accept(PREFIX + report.text());
      System.getLogger("org.fuellock").log(System.Logger.Level.WARNING, PREFIX + report.text());
    }
  }

  private static void print(Supplier<String> message) {
    if (!Settings.PRINT || currentThread() instanceof Printer) {
      return;
    }
    Printer printer =
        new Printer(
            () -> {
              String text = PREFIX + Escapes.lines(message.get());
              log.accept(text);
              System.err.print(text);
            });
    printer.start();
    long deadline = System.nanoTime() + MAX_WAIT_NANOS;
    boolean interrupted = false;
    for (long left = MAX_WAIT_NANOS;
        left > 0 && printer.isAlive();
        left = deadline - System.nanoTime()) {
      try {
        NANOSECONDS.timedJoin(printer, left);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      currentThread().interrupt();
    }
  }

  private static String traceOf(Throwable report) {
    StringWriter text = new StringWriter();
    report.printStackTrace(new PrintWriter(text));
    return text.toString();
  }
}
