package org.fuellock.ghost.internal.report;

import org.fuellock.ghost.ProgressViolation.Kind;
import org.jspecify.annotations.Nullable;

/** The kind, the message and the cause of a violation that is yet to be made. */
public record Report(Kind kind, String text, @Nullable Throwable cause) {}
