package org.fuellock.agent.internal.testrunner;

import org.jspecify.annotations.Nullable;

/**
 * Follows Surefire's test sets. Surefire counts a set's failures and writes its report only when
 * the set completes, and its providers for JUnit 4 and TestNG complete it only when the runner
 * returns. So before a halt the agent has to.
 */
public final class SurefireHandler {
  private record TestSet(Object listener, Object entry) {}

  private volatile @Nullable TestSet open;

  SurefireHandler() {}

  public void setStarted(Object listener, Object entry) {
    open = new TestSet(listener, entry);
  }

  public void setCompleted() {
    open = null;
  }

  void completeOpenSet() {
    TestSet set = open;
    if (set != null) {
      new RunnerApi(set.listener())
          .call(
              "org.apache.maven.surefire.api.booter.ForkingRunListener",
              "testSetCompleted(Lorg/apache/maven/surefire/api/report/TestSetReportEntry;)V",
              set.listener(),
              set.entry());
    }
  }
}
