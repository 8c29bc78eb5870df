package org.fuellock.locks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toCollection;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Serializable;
import java.io.StringWriter;
import java.lang.constant.ClassDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.fuellock.ghost.Ghost;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the files under META-INF/native-image, of both jars, to what the compiled classes find by
 * name. Only a checked JVM makes the proxies, and to the rest the mode makes no difference.
 */
@CheckedOnly
@Timeout(60)
class NativeImageMetadataTest {
  private static final Pattern NEW_UPDATER = Pattern.compile("// String (\\w+)\\R.*\\.newUpdater:");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.fuellock.ghost", "org.fuellock.locks", "org.jctools.queues.atomic");

  @ParameterizedTest
  @CsvSource({"ghost-runtime, org.fuellock.ghost", "locks, org.fuellock.locks"})
  void theMembersListedAreThoseThatHandlesAndUpdatersFind(String artifact, String root)
      throws Exception {
    Set<String> found = new TreeSet<>();
    for (JavaClass type : withTheirQueues(root)) {
      for (Member member : foundByName(type)) {
        found.add(describe(member));
      }
    }
    assertFalse(found.isEmpty());

    Set<String> listed = new TreeSet<>();
    for (JsonObject entry : objects(read(artifact, "reflect-config.json"))) {
      // An entry with a condition is for a class that Java 17 lacks.
      if (!entry.has("condition") || Runtime.version().feature() >= 21) {
        members(load(name(entry)), entry).stream()
            .filter(member -> member.getDeclaringClass() != Object.class)
            .forEach(member -> listed.add(describe(member)));
      }
    }
    assertEquals(found, listed, "reflect-config.json of " + artifact);
  }

  @ParameterizedTest
  @CsvSource({"ghost-runtime, org.fuellock.ghost", "locks, org.fuellock.locks"})
  void everySerializableClassIsListedWithItsSuperclasses(String artifact, String root)
      throws Exception {
    Set<Class<?>> listed = new HashSet<>();
    JsonObject file = read(artifact, "serialization-config.json").getAsJsonObject();
    for (JsonObject entry : objects(file.get("types"))) {
      listed.add(load(name(entry)));
    }
    List<JavaClass> serializable =
        under(root).filter(t -> t.isAssignableTo(Serializable.class) && !t.isEnum()).toList();
    assertFalse(serializable.isEmpty());
    for (JavaClass own : serializable) {
      Class<?> type = own.reflect();
      for (; Serializable.class.isAssignableFrom(type); type = type.getSuperclass()) {
        assertTrue(listed.contains(type), "serialization-config.json lacks " + type);
      }
    }
  }

  @Test
  void theProxiesOfCheckedExecutorsAreListed() throws Exception {
    Set<List<Class<?>>> listed = new HashSet<>();
    for (JsonObject entry : objects(read("ghost-runtime", "proxy-config.json"))) {
      listed.add(List.of(loadAll(entry.get("interfaces"))));
    }
    for (ExecutorService pool :
        List.of(Executors.newCachedThreadPool(), Executors.newScheduledThreadPool(1))) {
      Class<?> view = Ghost.checked(pool).getClass();
      pool.shutdown();
      assertTrue(Proxy.isProxyClass(view));
      List<Class<?>> interfaces = List.of(view.getInterfaces());
      assertTrue(listed.contains(interfaces), "proxy-config.json lacks " + interfaces);
    }
  }

  /** The native call is in the newer format, which no GraalVM without that API reads. */
  @Test
  @EnabledForJreRange(minVersion = 22)
  void whatIsListedForTheNativeCallExists() throws Exception {
    JsonObject file = read("locks", "reachability-metadata.json").getAsJsonObject();
    List<Member> members = new ArrayList<>();
    for (JsonObject entry : objects(file.get("reflection"))) {
      members.addAll(members(load(entry.get("type").getAsString()), entry));
    }
    assertTrue(members.stream().anyMatch(member -> member.getName().equals("downcallHandle")));
  }

  private static Stream<JavaClass> under(String root) {
    return CLASSES.stream().filter(type -> type.getName().startsWith(root + "."));
  }

  /** Returns a jar's classes, and those of JCTools that they reach. */
  private static Set<JavaClass> withTheirQueues(String root) {
    Set<JavaClass> reached = new HashSet<>();
    Deque<JavaClass> pending = under(root).collect(toCollection(ArrayDeque::new));
    while (!pending.isEmpty()) {
      JavaClass type = pending.remove();
      if (reached.add(type)) {
        type.getDirectDependenciesFromSelf().stream()
            .map(dependency -> dependency.getTargetClass().getBaseComponentType())
            .filter(target -> target.getName().startsWith("org.jctools."))
            .forEach(pending::add);
      }
    }
    return reached;
  }

  /** A handle can say what it stands for, however it was made. An updater cannot. */
  private static List<Member> foundByName(JavaClass type) throws Exception {
    List<Member> members = new ArrayList<>();
    int updaters = 0;
    for (JavaField field : type.getFields()) {
      if (!field.getModifiers().contains(JavaModifier.STATIC)) {
        continue;
      }
      if (field.getRawType().isEquivalentTo(VarHandle.class)) {
        VarHandle.VarHandleDesc target = ((VarHandle) value(field)).describeConstable().get();
        String owner = ((ClassDesc) target.bootstrapArgs()[0]).descriptorString();
        members.add(
            load(owner.substring(1, owner.length() - 1).replace('/', '.'))
                .getDeclaredField(target.constantName()));
      } else if (field.getRawType().isEquivalentTo(MethodHandle.class)) {
        members.add(MethodHandles.reflectAs(Member.class, (MethodHandle) value(field)));
      } else if (field.getRawType().getName().endsWith("FieldUpdater")) {
        updaters++;
      }
    }
    if (updaters > 0) {
      List<String> names = NEW_UPDATER.matcher(code(type)).results().map(r -> r.group(1)).toList();
      assertEquals(updaters, names.size(), "updaters of " + type.getName());
      for (String name : names) {
        members.add(type.reflect().getDeclaredField(name));
      }
    }
    return members;
  }

  private static Object value(JavaField constant) throws IllegalAccessException {
    Field field = constant.reflect();
    field.setAccessible(true);
    return field.get(null);
  }

  private static String code(JavaClass type) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    String file = type.getSource().orElseThrow().getUri().toString();
    int status = ToolProvider.findFirst("javap").orElseThrow().run(out, out, "-c", "-p", file);
    assertEquals(0, status, text::toString);
    return text.toString();
  }

  private static String describe(Member member) {
    return member instanceof Field
        ? member.getDeclaringClass().getName() + "." + member.getName()
        : member.toString();
  }

  /** Returns the members that an entry lists, and throws if one is gone. */
  private static List<Member> members(Class<?> type, JsonObject entry) throws Exception {
    List<Member> members = new ArrayList<>();
    for (JsonObject field : objects(entry.get("fields"))) {
      members.add(type.getDeclaredField(name(field)));
    }
    for (JsonObject method : objects(entry.get("methods"))) {
      Class<?>[] parameters = loadAll(method.get("parameterTypes"));
      members.add(
          name(method).equals("<init>")
              ? type.getDeclaredConstructor(parameters)
              : type.getDeclaredMethod(name(method), parameters));
    }
    return members;
  }

  private static Class<?>[] loadAll(JsonElement names) throws ClassNotFoundException {
    List<Class<?>> types = new ArrayList<>();
    for (JsonElement name : names.getAsJsonArray()) {
      types.add(load(name.getAsString()));
    }
    return types.toArray(Class<?>[]::new);
  }

  private static Class<?> load(String name) throws ClassNotFoundException {
    if (name.endsWith("[]")) {
      return load(name.substring(0, name.length() - 2)).arrayType();
    }
    return name.equals("long")
        ? long.class
        : Class.forName(name, false, NativeImageMetadataTest.class.getClassLoader());
  }

  private static String name(JsonObject entry) {
    return entry.get("name").getAsString();
  }

  private static List<JsonObject> objects(JsonElement array) {
    return array == null
        ? List.of()
        : array.getAsJsonArray().asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static JsonElement read(String artifact, String file) throws IOException {
    String path = "/META-INF/native-image/org.fuellock/" + artifact + "/" + file;
    try (InputStream in = NativeImageMetadataTest.class.getResourceAsStream(path)) {
      assertNotNull(in, path);
      return new GsonBuilder()
          .setStrictness(Strictness.STRICT)
          .create()
          .fromJson(new String(in.readAllBytes(), UTF_8), JsonElement.class);
    }
  }
}
