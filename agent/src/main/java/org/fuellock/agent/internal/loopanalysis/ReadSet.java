package org.fuellock.agent.internal.loopanalysis;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What code reads on its paths that have no effect, and what was assumed in finding that out. */
final class ReadSet {
  /** A call that was taken to have no more than this effect, whichever class receives it. */
  record Assumption(MethodCall call, CallEffect effect) {}

  static final String ELEMENT = "an element of an array";

  final Set<PollTrait> traits = EnumSet.noneOf(PollTrait.class);

  /** What it reads that another thread could change, as the user would name it. */
  final Set<String> polled = new LinkedHashSet<>();

  final List<Assumption> assumptions = new ArrayList<>();

  /** The classes whose files were believed. */
  final Set<String> believed = new HashSet<>();

  void add(ReadSet other) {
    traits.addAll(other.traits);
    polled.addAll(other.polled);
    assumptions.addAll(other.assumptions);
    believed.addAll(other.believed);
  }

  static String nameOf(String owner, String member) {
    return owner.substring(owner.lastIndexOf('/') + 1).replace('$', '.') + "." + member;
  }
}
