import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** Stands for other machines, on the loopback interface. */
final class Remote {
  private static final List<Object> KEPT_OPEN = new ArrayList<>();

  /** Returns a socket that takes connections, and that no thread serves. */
  static ServerSocket listen() throws IOException {
    ServerSocket socket = new ServerSocket(0, 16, InetAddress.getLoopbackAddress());
    KEPT_OPEN.add(socket);
    return socket;
  }

  static String urlOf(ServerSocket socket) {
    return "http://127.0.0.1:" + socket.getLocalPort() + "/";
  }

  /** Takes a connection, and reads the head of an HTTP request from it. */
  static Socket request(ServerSocket socket) throws IOException {
    Socket client = socket.accept();
    KEPT_OPEN.add(client);
    InputStream in = client.getInputStream();
    for (int lastFour = 0; lastFour != 0x0d0a0d0a; ) {
      lastFour = (lastFour << 8) | in.read();
    }
    return client;
  }

  static void reply(Socket client, int status) throws IOException {
    String text = "HTTP/1.1 " + status + " X\r\nContent-Length: 1\r\n\r\nx";
    client.getOutputStream().write(text.getBytes());
  }

  /** Sends a request, and returns the status of the reply. */
  static String get(int port) throws IOException {
    try (Socket socket = send(port)) {
      return new String(socket.getInputStream().readAllBytes()).substring(9, 12);
    }
  }

  static Socket send(int port) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    KEPT_OPEN.add(socket);
    socket.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes());
    return socket;
  }

  /** Tells the test that a healthy server is now idle, and makes the agent impatient. */
  static void leaveIdle() {
    System.setProperty("fuellock.stall", "400ms");
    System.out.println("idle");
  }
}
