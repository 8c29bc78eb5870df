package org.fuellock.agent.internal.jdk;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.NoSuchFileException;
import org.junit.jupiter.api.Test;

/** An exception's message and root cause are read, and none of the program's code runs. */
class JdkExceptionsTest {
  private static final class Hostile extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Hostile() {
      super("kept\nsecond line");
    }

    @Override
    public String getMessage() {
      throw new AssertionError();
    }

    @Override
    public synchronized Throwable getCause() {
      throw new AssertionError();
    }
  }

  @Test
  void aMessageOutsideThrowablesFieldIsKept() {
    assertEquals(
        "java.nio.file.NoSuchFileException: a.txt",
        JdkExceptions.describe(new NoSuchFileException("a.txt")));
  }

  @Test
  void aWrapperDoesNotRepeatItsCause() {
    assertEquals(
        "java.lang.RuntimeException, caused by java.io.IOException: full",
        JdkExceptions.describe(new RuntimeException(new IOException("full"))));
  }

  @Test
  void overridesAreNotCalled() {
    assertEquals(
        "java.lang.reflect.InvocationTargetException, caused by "
            + Hostile.class.getName()
            + ": kept",
        JdkExceptions.describe(new InvocationTargetException(new Hostile())));
  }
}
