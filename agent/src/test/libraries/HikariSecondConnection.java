// needs: HikariCP h2 slf4j
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;

/** Each of two transfers holds one of two connections, and asks for another to write its audit. */
public class HikariSecondConnection {
  static final HikariDataSource POOL = new HikariDataSource();
  static final CyclicBarrier BOTH = new CyclicBarrier(2);

  static boolean audit() throws Exception {
    try (Connection second = POOL.getConnection()) { // fault
      return second.createStatement().execute("select 2");
    }
  }

  static boolean transfer() throws Exception {
    try (Connection first = POOL.getConnection()) {
      BOTH.await();
      return first.createStatement().execute("select 1") && audit();
    }
  }

  public static void main(String[] args) throws Exception {
    POOL.setJdbcUrl("jdbc:h2:mem:bank");
    POOL.setMaximumPoolSize(2);
    POOL.setConnectionTimeout(0);
    Callable<Boolean> transfer = HikariSecondConnection::transfer;
    Executors.newFixedThreadPool(2).invokeAll(List.of(transfer, transfer));
  }
}
