// needs: kafka slf4j
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** The old poll(long) waits for the broker's metadata without a limit, in a selector. */
public class KafkaBrokerIsSilent {
  @SuppressWarnings("deprecation")
  public static void main(String[] args) throws Exception {
    String broker = "127.0.0.1:" + Remote.listen().getLocalPort();
    Map<String, Object> settings = Map.of("bootstrap.servers", broker, "group.id", "billing");
    StringDeserializer text = new StringDeserializer();
    KafkaConsumer<String, String> consumer = new KafkaConsumer<>(settings, text, text);
    consumer.subscribe(List.of("orders"));
    System.out.println(consumer.poll(100).count()); // fault
  }
}
