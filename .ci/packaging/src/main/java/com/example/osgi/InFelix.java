package com.example.osgi;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.osgi.framework.wiring.BundleWiring;

/**
 * Starts bundles, prints the packages that Fuellock's export, and runs the workload from the last.
 * The arguments are a folder for the framework, the workload's argument, and the jars.
 */
public final class InFelix {
  private static final String PACKAGE = "osgi.wiring.package";

  private InFelix() {}

  public static void main(String[] args) throws Exception {
    Framework framework =
        ServiceLoader.load(FrameworkFactory.class)
            .findFirst()
            .orElseThrow()
            .newFramework(
                Map.of(
                    Constants.FRAMEWORK_STORAGE,
                    args[0],
                    Constants.FRAMEWORK_STORAGE_CLEAN,
                    Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT));
    framework.start();
    try {
      List<Bundle> bundles = new ArrayList<>();
      for (String jar : List.of(args).subList(2, args.length)) {
        bundles.add(framework.getBundleContext().installBundle(Path.of(jar).toUri().toString()));
      }
      for (Bundle bundle : bundles) {
        bundle.start();
        if (bundle.getSymbolicName().startsWith("org.fuellock.")) {
          List<String> exports =
              bundle.adapt(BundleWiring.class).getCapabilities(PACKAGE).stream()
                  .map(export -> export.getAttributes().get(PACKAGE).toString())
                  .sorted()
                  .toList();
          System.out.println(bundle.getSymbolicName() + " exports " + exports);
        }
      }
      bundles
          .get(bundles.size() - 1)
          .loadClass("com.example.workload.Workload")
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[] {args[1]});
    } finally {
      framework.stop();
      framework.waitForStop(10_000);
    }
  }
}
