// needs: jctools
import java.util.Queue;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;

/** The consumer of a bounded queue dies of one bad item, and the producer counts its retries. */
public class JcToolsFullQueue {
  static final Queue<String> LINES = new SpscAtomicArrayQueue<>(16);
  static long retries;
  static long sum;

  static void consume() {
    while (true) {
      String line = LINES.poll();
      if (line != null) {
        sum += Integer.parseInt(line); // fault
      }
    }
  }

  public static void main(String[] args) {
    new Thread(JcToolsFullQueue::consume, "summer").start();
    for (int i = 0; i < 100; i++) {
      String line = i == 7 ? "seven" : Integer.toString(i);
      while (!LINES.offer(line)) {
        retries++;
        Thread.yield();
      }
    }
  }
}
