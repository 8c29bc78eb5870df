package org.fuellock.locks.internal.waiting;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Finds a class's own fields. */
public final class Handles {
  private Handles() {}

  public static VarHandle of(MethodHandles.Lookup owner, String field, Class<?> type) {
    try {
      return owner.findVarHandle(owner.lookupClass(), field, type);
    } catch (NoSuchFieldException | IllegalAccessException e) {
      throw new LinkageError(field, e);
    }
  }
}
