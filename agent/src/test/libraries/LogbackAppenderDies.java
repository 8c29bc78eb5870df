// needs: logback slf4j
import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;

/** An error ends the thread behind an asynchronous appender, whose queue then fills. */
public class LogbackAppenderDies {
  static class Broken extends AppenderBase<ILoggingEvent> {
    @Override
    protected void append(ILoggingEvent event) {
      throw new AssertionError("no layout"); // fault
    }
  }

  public static void main(String[] args) {
    LoggerContext context = new LoggerContext();
    Broken broken = new Broken();
    broken.start();
    AsyncAppender async = new AsyncAppender();
    async.setContext(context);
    async.addAppender(broken);
    async.start();
    Logger logger = context.getLogger("audit");
    logger.addAppender(async);
    for (int i = 0; i < 600; i++) {
      logger.error("entry");
    }
  }
}
