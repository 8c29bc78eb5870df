package org.fuellock.ghost.internal.state;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** State for which the API hands out a handle: always the same one, so that {@code ==} works. */
public abstract class HandleOwner {
  private @Nullable Object handle;

  public final synchronized Object handle(Supplier<Object> first) {
    if (handle == null) {
      handle = first.get();
    }
    return handle;
  }
}
