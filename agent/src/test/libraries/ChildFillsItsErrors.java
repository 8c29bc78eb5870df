// needs: commons-io
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.IOUtils;

/** The parent reads a child's output to its end, while the child waits for room for its errors. */
public class ChildFillsItsErrors {
  public static void main(String[] args) throws Exception {
    Process child = new ProcessBuilder("sh", "-c", "head -c 1000000 /dev/zero >&2; echo").start();
    String output = IOUtils.toString(child.getInputStream(), StandardCharsets.UTF_8); // fault
    System.out.println(output + child.waitFor());
  }
}
