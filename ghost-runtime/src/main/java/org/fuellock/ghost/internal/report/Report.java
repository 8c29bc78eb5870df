package org.fuellock.ghost.internal.report;

import org.fuellock.ghost.ProgressViolation.Kind;
import org.jspecify.annotations.Nullable;

/** All that a violation says. */
public record Report(Kind kind, String text, @Nullable Throwable cause) {}
