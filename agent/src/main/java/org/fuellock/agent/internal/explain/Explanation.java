package org.fuellock.agent.internal.explain;

import java.util.Collection;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.ghost.internal.report.Report;

/** A report, and the threads that it is about. */
public record Explanation(Report report, Collection<Stay> involved) {}
