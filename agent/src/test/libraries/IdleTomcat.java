// needs: tomcat commons-dbcp2 commons-pool2 commons-logging h2 jakarta.transaction
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import org.apache.catalina.startup.Tomcat;
import org.apache.commons.dbcp2.BasicDataSource;

/** No fault, unless a subclass makes one. */
public class IdleTomcat extends HttpServlet {
  static final BasicDataSource POOL = new BasicDataSource();

  void query() throws SQLException {
    try (Connection connection = POOL.getConnection()) {
      connection.isValid(1);
    }
  }

  @Override
  protected void doGet(HttpServletRequest in, HttpServletResponse out) throws IOException {
    try {
      query();
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  /** Starts a server with three connections, and has it answer three requests. */
  Tomcat serve() throws Exception {
    POOL.setUrl("jdbc:h2:mem:");
    POOL.setMaxTotal(3);
    Tomcat server = new Tomcat();
    server.setBaseDir(Files.createTempDirectory("tomcat").toString());
    server.setPort(0);
    server.getConnector().setProperty("address", "127.0.0.1");
    Tomcat.addServlet(server.addContext("", null), "all", this).addMapping("/");
    server.start();
    for (int i = 0; i < 3; i++) {
      System.out.println(Remote.get(server.getConnector().getLocalPort()));
    }
    return server;
  }

  public static void main(String[] args) throws Exception {
    Tomcat server = new IdleTomcat().serve();
    Remote.leaveIdle();
    server.getServer().await();
  }
}
