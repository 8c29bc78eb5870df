// needs: awaitility hamcrest
import java.util.concurrent.atomic.AtomicBoolean;
import org.awaitility.Awaitility;

/** Waits without a limit for a flag that nobody sets. Another thread tests it on each turn. */
public class AwaitilityWaitsForEver {
  public static void main(String[] args) {
    AtomicBoolean ready = new AtomicBoolean();
    Awaitility.await().forever().until(ready::get); // fault
  }
}
