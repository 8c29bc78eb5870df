// needs: httpc commons-logging commons-codec
import org.apache.http.client.methods.HttpGet;
import org.apache.http.impl.client.HttpClients;

/** The peer never answers, and the client has no read timeout. */
public class HttpPeerIsSilent {
  public static void main(String[] args) throws Exception {
    HttpClients.createMinimal().execute(new HttpGet(Remote.urlOf(Remote.listen()))); // fault
  }
}
