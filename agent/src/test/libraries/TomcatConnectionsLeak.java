// needs: tomcat commons-dbcp2 commons-pool2 commons-logging h2 jakarta.transaction
import java.sql.SQLException;
import org.apache.catalina.startup.Tomcat;

/** A servlet never closes its connection, so the fourth request waits. */
public class TomcatConnectionsLeak extends IdleTomcat {
  @Override
  void query() throws SQLException {
    POOL.getConnection().isValid(1); // fault
  }

  public static void main(String[] args) throws Exception {
    Tomcat server = new TomcatConnectionsLeak().serve();
    Remote.send(server.getConnector().getLocalPort());
    server.getServer().await();
  }
}
