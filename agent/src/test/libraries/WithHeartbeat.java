
/** Runs a program's main beside a daemon that keeps working, so that the JVM never stands still. */
public class WithHeartbeat {
  static volatile Object latest;

  static void beat() {
    while (true) {
      latest = new Object();
      java.util.concurrent.locks.LockSupport.parkNanos(50_000_000);
    }
  }

  public static void main(String[] args) throws Exception {
    Thread heart = new Thread(WithHeartbeat::beat, "heartbeat");
    heart.setDaemon(true);
    heart.start();
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, (Object) args);
  }
}
