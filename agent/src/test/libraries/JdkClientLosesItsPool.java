import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** A task that was to complete a future is given to a pool that has been shut down meanwhile. */
public class JdkClientLosesItsPool {
  public static void main(String[] args) throws Exception {
    ServerSocket remote = Remote.listen();
    ExecutorService workers = Executors.newSingleThreadExecutor();
    HttpRequest request = HttpRequest.newBuilder(URI.create(Remote.urlOf(remote))).build();
    Future<?> response =
        HttpClient.newBuilder().executor(workers).build().sendAsync(request, BodyHandlers.ofString());
    Socket client = Remote.request(remote);
    workers.submit(() -> {}).get();
    workers.shutdown(); // fault
    Remote.reply(client, 200);
    response.get();
  }
}
