// needs: spring
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.springframework.context.support.GenericApplicationContext;

/** A bean is made under the container's lock, and waits for a task that asks for another bean. */
public class SpringBeanAwaitsBean {
  public static void main(String[] args) {
    GenericApplicationContext beans = new GenericApplicationContext();
    Supplier<Object> lookUp = () -> beans.getBean(StringBuilder.class);
    Supplier<String> eager = () -> "" + CompletableFuture.supplyAsync(lookUp).join(); // fault
    beans.registerBean(String.class, eager);
    beans.registerBean(StringBuilder.class, () -> new StringBuilder());
    beans.refresh();
  }
}
