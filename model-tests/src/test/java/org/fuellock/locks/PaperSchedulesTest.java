package org.fuellock.locks;

import static org.fuellock.locks.Subject.ALTERNATING_COHORTS;
import static org.fuellock.locks.Subject.COHORT;
import static org.fuellock.locks.Subject.SPIN;
import static org.fuellock.locks.Subject.TICKET;

import java.util.List;
import org.fuellock.examples.paper.BusyWaitingHandoff;
import org.fuellock.examples.paper.C2;
import org.fuellock.examples.paper.DistinguishingClient;
import org.fuellock.examples.paper.FlagWait;
import org.fuellock.examples.paper.Handoff;
import org.fuellock.locks.Exploration.Mode;
import org.fuellock.testing.Action;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;

/** No explored schedule of the paper's safe programs gets stuck: none hangs, and none throws. */
@Slow
class PaperSchedulesTest {
  enum Program {
    FLAG_WAIT,
    HANDOFF,
    BUSY_WAITING_HANDOFF,
    C2,
    DISTINGUISHING_CLIENT
  }

  /** The program forks its own threads, and Lincheck schedules those too. */
  static final class PaperProgram extends Scenario {
    private final Program program;
    private final AuxLock lock;

    PaperProgram(Program program, Subject subject) {
      this.program = program;
      this.lock = subject.newLock();
    }

    @Override
    List<Class<?>> preemptible() {
      return List.of(
          FlagWait.class,
          Handoff.class,
          BusyWaitingHandoff.class,
          C2.class,
          DistinguishingClient.class);
    }

    /** Lincheck instruments a class when it sees a call, and it sees none in a method reference. */
    @Override
    List<Action> threads() {
      return List.of(
          switch (program) {
            case FLAG_WAIT -> () -> FlagWait.run();
            case HANDOFF -> () -> Handoff.run(lock);
            case BUSY_WAITING_HANDOFF -> () -> BusyWaitingHandoff.run(lock);
            case C2 -> () -> C2.run(lock);
            case DISTINGUISHING_CLIENT -> () -> DistinguishingClient.run(lock);
          });
    }
  }

  private static Exploration exploration() {
    return new Exploration(Mode.CHECKED, 100, PaperProgram.class);
  }

  @Test
  void handoffsFinishOnEveryLock() throws Exception {
    Exploration exploration = exploration().on(Program.FLAG_WAIT, SPIN); // It takes no lock.
    for (Subject subject : Subject.values()) {
      exploration.on(Program.HANDOFF, subject).on(Program.BUSY_WAITING_HANDOFF, subject);
    }
    exploration.assertHolds();
  }

  @Test
  void pollersFinish() throws Exception {
    Exploration exploration = exploration().on(Program.C2, SPIN);
    for (Subject fair : List.of(TICKET, COHORT, ALTERNATING_COHORTS)) {
      exploration.on(Program.C2, fair).on(Program.DISTINGUISHING_CLIENT, fair);
    }
    exploration.assertHolds();
  }

  /** The twin of these programs is the paper's own: a safe client on a lock that is not fair. */
  @Test
  void distinguishingClientOnTheSpinLockRunsOutOfFuel() throws Exception {
    exploration().on(Program.DISTINGUISHING_CLIENT, SPIN).assertCaught("Needed: 1 x ROUND");
  }
}
