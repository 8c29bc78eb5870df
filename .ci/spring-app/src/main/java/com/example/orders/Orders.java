package com.example.orders;

import java.util.Map;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Starts a web server on a free loopback port, stores one row, and exits. */
@SpringBootApplication
@RestController
public class Orders {
  private final Purchases purchases;

  Orders(Purchases purchases) {
    this.purchases = purchases;
  }

  @GetMapping("/count")
  long count() {
    return purchases.count();
  }

  public static void main(String[] args) {
    SpringApplication application = new SpringApplication(Orders.class);
    application.setDefaultProperties(Map.of("server.address", "127.0.0.1", "server.port", "0"));
    try (ConfigurableApplicationContext context = application.run(args)) {
      context.getBean(Purchases.class).save(new Purchase());
      System.out.println("stored " + context.getBean(Orders.class).count());
    }
  }
}
