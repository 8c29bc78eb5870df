package org.fuellock.agent.internal.bytecode;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What some code does on the paths that change nothing, and what that finding rests on. */
final class Reads {
  /** A call that was taken to have no more than this effect, whichever class receives it. */
  record Assumption(Call call, Effect effect) {}

  static final String ELEMENT = "an element of an array";

  final Set<Trait> traits = EnumSet.noneOf(Trait.class);

  /** What it reads that another thread could change, as the user would name it. */
  final Set<String> polled = new LinkedHashSet<>();

  final List<Assumption> assumptions = new ArrayList<>();

  /** The classes whose files were believed. */
  final Set<String> believed = new HashSet<>();

  void add(Reads other) {
    traits.addAll(other.traits);
    polled.addAll(other.polled);
    assumptions.addAll(other.assumptions);
    believed.addAll(other.believed);
  }

  static String nameOf(String owner, String member) {
    return owner.substring(owner.lastIndexOf('/') + 1).replace('$', '.') + "." + member;
  }
}
