// needs: quartz slf4j
import org.quartz.Scheduler;
import org.quartz.impl.StdSchedulerFactory;

/** A batch program is done, and leaves its scheduler's threads running. */
public class QuartzNeverShutDown {
  public static void main(String[] args) throws Exception {
    Scheduler scheduler = StdSchedulerFactory.getDefaultScheduler(); // fault
    scheduler.start();
    scheduler.standby();
  }
}
