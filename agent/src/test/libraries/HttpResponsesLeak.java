// needs: httpc commons-logging commons-codec
import java.io.IOException;
import java.net.ServerSocket;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import org.apache.http.client.methods.CloseableHttpResponse;
import org.apache.http.client.methods.HttpGet;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;

/** Only the status of each response is read, so no connection goes back to the client's pool. */
public class HttpResponsesLeak {
  static boolean isUp(CloseableHttpClient client, String url) throws IOException {
    CloseableHttpResponse response = client.execute(new HttpGet(url)); // fault
    return response.getStatusLine().getStatusCode() == 200;
  }

  public static void main(String[] args) throws Exception {
    ServerSocket remote = Remote.listen();
    Callable<Void> answerTwice =
        () -> {
          Remote.reply(Remote.request(remote), 503);
          Remote.reply(Remote.request(remote), 503);
          return null;
        };
    Executors.newSingleThreadExecutor().submit(answerTwice);
    CloseableHttpClient client = HttpClients.createMinimal();
    while (!isUp(client, Remote.urlOf(remote))) {
      System.out.println("not up yet");
    }
  }
}
