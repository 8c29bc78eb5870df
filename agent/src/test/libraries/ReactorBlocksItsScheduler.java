// needs: reactor reactive-streams
import java.util.concurrent.Phaser;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Each worker of a scheduler blocks for a value that is computed on that scheduler. */
public class ReactorBlocksItsScheduler {
  static final Scheduler IO = Schedulers.newBoundedElastic(5, 100, "io");
  static final Phaser ALL = new Phaser(5);

  static String enrich() {
    ALL.arriveAndAwaitAdvance();
    return Mono.fromSupplier(() -> "detail").subscribeOn(IO).block(); // fault
  }

  public static void main(String[] args) {
    Mono<String> one = Mono.fromSupplier(ReactorBlocksItsScheduler::enrich).subscribeOn(IO);
    Flux.range(1, 5).flatMap(unused -> one).blockLast();
  }
}
