package org.fuellock.agent.internal.jdk;

import java.io.IOException;
import java.net.URL;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/**
 * Tells the <b>user's</b> code from that of libraries, by where classes were loaded from. A report
 * cites the user's lines, since those are the ones that its reader can change.
 *
 * <p>A package is the user's if a class of it came from a folder, as under a build tool, in an IDE,
 * or in the {@code classes} folder of an archive. So is every package whose name begins with the
 * same two parts, such as {@code com.shop}, since the other modules of a project arrive as jars. If
 * all classes come from jars, the main class stands in for the folder.
 */
public final class UserCode {
  private static final Set<String> ROOTS = ConcurrentHashMap.newKeySet();

  private static final @Nullable String MAIN_ROOT = mainRoot();

  private UserCode() {}

  /** Notes a class of the program that is being loaded, and returns whether it is the user's. */
  public static boolean note(String name, @Nullable ProtectionDomain domain) {
    URL location = ClassFileFinder.locationOf(domain);
    // A class that a library generates may borrow the user's location. Its name has a dollar sign.
    if (location != null && !isArchive(location) && name.indexOf('$') < 0) {
      ROOTS.add(rootOf(name));
    }
    return owns(name);
  }

  public static boolean owns(StackTraceElement frame) {
    return CodeOwner.of(frame) == CodeOwner.PROGRAM && owns(frame.getClassName());
  }

  /** Takes the name of a class of the program, or a site in one. */
  public static boolean owns(String name) {
    if (isFuellocks(name)) {
      return false;
    }
    String root = rootOf(name);
    return ROOTS.isEmpty() ? MAIN_ROOT == null || root.equals(MAIN_ROOT) : ROOTS.contains(root);
  }

  /** Whether the frame is the program's but not the user's. Fuellock's locks count as the JDK's. */
  public static boolean isLibrary(StackTraceElement frame) {
    String name = frame.getClassName();
    return CodeOwner.of(frame) == CodeOwner.PROGRAM && !isFuellocks(name) && !owns(name);
  }

  /** Whether the innermost frame that is not the JDK's is a library's. */
  public static boolean isInLibrary(List<StackTraceElement> stack) {
    StackTraceElement caller = StackFrames.caller(stack);
    return caller != null && isLibrary(caller);
  }

  /** Returns the index of the innermost of the user's frames, or -1. */
  public static int innermost(List<StackTraceElement> stack) {
    for (int i = 0; i < stack.size(); i++) {
      if (owns(stack.get(i))) {
        return i;
      }
    }
    return -1;
  }

  /** Returns the site of that frame, or else of the innermost that is not the JDK's. */
  public static @Nullable String site(List<StackTraceElement> stack) {
    int index = innermost(stack);
    StackTraceElement frame = index < 0 ? StackFrames.caller(stack) : stack.get(index);
    return frame == null ? null : StackFrames.site(frame);
  }

  /** Returns the first two parts of the package in the name of a class, or in a site. */
  public static String rootOf(String name) {
    int open = name.indexOf('(');
    int typeEnd = open < 0 ? name.length() : name.lastIndexOf('.', open);
    int packageEnd = Math.max(0, name.lastIndexOf('.', typeEnd - 1));
    int second = name.indexOf('.', name.indexOf('.') + 1);
    return name.substring(0, second < 0 ? packageEnd : Math.min(second, packageEnd));
  }

  private static boolean isFuellocks(String name) {
    return name.startsWith("org.fuellock.ghost.") || name.startsWith("org.fuellock.locks.");
  }

  /** A jar inside another is written with a suffix, as in {@code app.jar!/lib/x.jar!/}. */
  private static boolean isArchive(URL location) {
    String path = location.getPath();
    int end = path.length();
    while (end > 0 && (path.charAt(end - 1) == '/' || path.charAt(end - 1) == '!')) {
      end--;
    }
    return location.getProtocol().equals("jrt")
        || path.startsWith(".jar", end - 4)
        || path.startsWith(".war", end - 4)
        || path.startsWith(".zip", end - 4);
  }

  /** The launcher sets the property to the jar or to {@code [module/]class}, and the arguments. */
  private static @Nullable String mainRoot() {
    String command = System.getProperty("sun.java.command", "");
    String classPath = System.getProperty("java.class.path", "");
    String main =
        !classPath.isEmpty() && (command + " ").startsWith(classPath + " ")
            ? mainClassOf(classPath)
            : command.substring(0, (command + " ").indexOf(' '));
    if (main == null || main.isEmpty()) {
      return null;
    }
    main = main.substring(main.indexOf('/') + 1);
    return CodeOwner.ofClass(main) == CodeOwner.PROGRAM ? rootOf(main) : null;
  }

  private static @Nullable String mainClassOf(String jar) {
    try (JarFile file = new JarFile(jar, /* verify= */ false)) {
      Manifest manifest = file.getManifest();
      return manifest == null ? null : manifest.getMainAttributes().getValue("Main-Class");
    } catch (IOException e) {
      return null;
    }
  }
}
