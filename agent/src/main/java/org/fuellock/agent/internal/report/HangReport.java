package org.fuellock.agent.internal.report;

import java.util.Collection;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.ghost.internal.report.Report;

/** A report, and the threads that are to be freed if it fails a test. */
public record HangReport(Report report, Collection<ThreadSample> involved) {}
