// needs: rxjava reactive-streams
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.schedulers.Schedulers;

/** An operator on the single scheduler blocks for a value that is computed on that scheduler. */
public class RxBlockingOnSingle {
  static Single<String> token() {
    return Single.fromCallable(() -> "token").subscribeOn(Schedulers.single());
  }

  static String sign(String request) {
    return request + token().blockingGet(); // fault
  }

  public static void main(String[] args) {
    Single<String> request = Single.just("GET").observeOn(Schedulers.single());
    System.out.println(request.map(RxBlockingOnSingle::sign).blockingGet());
  }
}
