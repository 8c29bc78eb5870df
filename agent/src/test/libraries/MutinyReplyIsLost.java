// needs: mutiny smallrye jctools
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;

/** A thread that serves for ever waits, in the middle of a job, for a reply that was put aside. */
public class MutinyReplyIsLost {
  static final List<Object> PENDING = new ArrayList<>();

  static void serve() {
    while (true) {
      Uni<String> reply = Uni.createFrom().emitter(PENDING::add);
      System.out.println(reply.await().indefinitely()); // fault
    }
  }

  public static void main(String[] args) {
    new Thread(MutinyReplyIsLost::serve, "worker").start();
  }
}
