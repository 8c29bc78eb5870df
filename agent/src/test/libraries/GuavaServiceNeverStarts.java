// needs: guava failureaccess
import com.google.common.util.concurrent.AbstractExecutionThreadService;
import com.google.common.util.concurrent.AbstractService;
import com.google.common.util.concurrent.ServiceManager;
import java.io.IOException;
import java.util.List;

/** One service takes connections, and the other never says that it has started. */
public class GuavaServiceNeverStarts {
  static class Web extends AbstractExecutionThreadService {
    @Override
    protected void run() throws IOException {
      Remote.listen().accept();
    }
  }

  static class Cache extends AbstractService {
    @Override
    protected void doStart() {}

    @Override
    protected void doStop() {}
  }

  public static void main(String[] args) {
    new ServiceManager(List.of(new Web(), new Cache())).startAsync().awaitHealthy(); // fault
  }
}
