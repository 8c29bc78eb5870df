// needs: disruptor
import com.lmax.disruptor.dsl.Disruptor;
import java.util.concurrent.Executors;

/** The only handler of a ring divides by zero and ends, so the publisher spins when it is full. */
public class DisruptorHandlerDies {
  static long share;

  public static void main(String[] args) {
    Disruptor<int[]> ring = new Disruptor<>(() -> new int[1], 8, Executors.defaultThreadFactory());
    ring.handleEventsWith((slot, sequence, isLast) -> share = 100 / slot[0]); // fault
    ring.start();
    for (int people = 3; people > -50; people--) {
      ring.publishEvent((slot, sequence, value) -> slot[0] = value, people);
    }
  }
}
