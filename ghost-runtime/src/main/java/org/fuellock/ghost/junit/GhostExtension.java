package org.fuellock.ghost.junit;

import java.lang.reflect.Method;
import java.util.Optional;
import java.util.stream.Stream;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.internal.run.Run;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Runs the body of a {@link GhostTest}. */
final class GhostExtension implements InvocationInterceptor {

  @Override
  public void interceptTestMethod(
      Invocation<Void> test, ReflectiveInvocationContext<Method> call, ExtensionContext context) {
    verify(test, context);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> test, ReflectiveInvocationContext<Method> call, ExtensionContext context) {
    verify(test, context);
  }

  @Override
  public void interceptDynamicTest(
      Invocation<Void> test, DynamicTestInvocationContext call, ExtensionContext context) {
    verify(test, context);
  }

  private static void verify(Invocation<Void> test, ExtensionContext context) {
    long[] fuel = nearestAnnotation(context).fuel();
    Runnable body = () -> proceed(test);
    if (fuel.length == 0) {
      Ghost.verify(body);
    } else {
      Ghost.verify(Degree.of(fuel), body);
    }
  }

  private static GhostTest nearestAnnotation(ExtensionContext context) {
    return Stream.iterate(
            Optional.of(context), Optional::isPresent, c -> c.flatMap(ExtensionContext::getParent))
        .flatMap(Optional::stream)
        .flatMap(c -> AnnotationSupport.findAnnotation(c.getElement(), GhostTest.class).stream())
        .findFirst()
        .orElseThrow();
  }

  private static void proceed(Invocation<Void> test) {
    try {
      test.proceed();
    } catch (Throwable t) {
      throw Run.rethrow(t);
    }
  }
}
