package org.fuellock.agent.internal.jdk;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.net.URI;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.security.cert.Certificate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fuellock.agent.internal.snapshot.FakeJvm;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which frames are the user's, and which are shown. */
class FoldedStackTest {
  @BeforeAll
  static void loadClasses() throws Exception {
    load("com.shop.web.Cart", "file:/shop/app.jar!/classes!/");
    load("org.pool.Pool", "file:/shop/app.jar!/lib/pool.jar!/");
    load("org.mocks.Cart$Mock", "file:/shop/classes/");
  }

  @ParameterizedTest
  @CsvSource({
    "com.shop.web.Cart, true",
    "com.shop.Main, true",
    "com.shop.Main.run(Main.java:3), true",
    "com.shopping.Main, false",
    "org.pool.Pool, false",
    "org.mocks.Answer, false"
  })
  void theUsersCodeIsNamedLikeWhatCameFromAFolder(String name, boolean isUsers) {
    assertEquals(isUsers, UserCode.owns(name));
  }

  @Test
  void librariesAreFoldedAndTheAgentIsLeftOut() {
    String stack =
        "org.fuellock.agent.X.a org.pool.X.b java.lang.Fuellock$Hooks.c java.util.X.d java.util.X.e"
            + " org.pool.X.f org.pool.X.g org.pool.X.h org.pool.X.i org.pool.X.j org.pool.X.k"
            + " com.shop.X.l org.pool.X.m org.pool.X.n java.lang.Thread.o";
    assertEquals("e f g h+2 k l m+1", shown(stack));
  }

  @Test
  void noneOfTheUsersFramesIsCutButRepeats() {
    List<String> names = IntStream.range(0, 40).mapToObj(i -> "m" + i).toList();
    assertEquals(
        String.join(" ", names), shown("com.shop.X." + String.join(" com.shop.X.", names)));
    assertEquals("a a+98 b", shown("com.shop.X.a ".repeat(100) + "com.shop.X.b"));
  }

  private static String shown(String stack) {
    return FoldedStack.of(Stream.of(stack.split(" ")).map(FakeJvm::frame).toList())
        .frames()
        .stream()
        .map(one -> one.frame().getMethodName() + "+" + (one.inLibraries() + one.repeats()))
        .collect(Collectors.joining(" "))
        .replace("+0", "");
  }

  private static void load(String name, String location) throws Exception {
    CodeSource source = new CodeSource(URI.create(location).toURL(), (Certificate[]) null);
    UserCode.note(name, new ProtectionDomain(source, null));
  }
}
