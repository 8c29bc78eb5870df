// needs: jetty javax.servlet
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.concurrent.Semaphore;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.AbstractHandler;

/** A handler keeps its permit when it refuses a request, so later requests wait. */
public class JettyLeakedPermits {
  static class Throttled extends AbstractHandler {
    final Semaphore slots = new Semaphore(2);

    @Override
    public void handle(String path, Request base, HttpServletRequest in, HttpServletResponse out)
        throws IOException {
      slots.acquireUninterruptibly(); // fault
      base.setHandled(true);
      if (in.getHeader("Authorization") == null) {
        out.sendError(401);
        return;
      }
      slots.release();
    }
  }

  public static void main(String[] args) throws Exception {
    Server server = new Server(new InetSocketAddress("127.0.0.1", 0));
    server.setHandler(new Throttled());
    server.start();
    for (int i = 0; i < 5; i++) {
      Socket caller = new Socket("127.0.0.1", server.getURI().getPort());
      caller.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes());
    }
    server.join();
  }
}
