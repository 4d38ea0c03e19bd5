package io.github.ndarrayspark.integration.fuzz;

import java.io.File;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;

/**
 * Loads the real fuzz target from a class path of its own. Jazzer scans every jar on the JVM's,
 * which with Spark's takes longer than a short run does.
 */
public final class Launcher {
  static final String CLASS_PATH = "FUZZ_CLASS_PATH";
  static final String TARGET = "FUZZ_TARGET";

  private static MethodHandle target;

  private Launcher() {}

  public static void fuzzerInitialize() throws ReflectiveOperationException, IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getenv(CLASS_PATH).split(File.pathSeparator, -1)) {
      urls.add(new File(entry).toURI().toURL());
    }
    ClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    Thread.currentThread().setContextClassLoader(loader);
    target =
        MethodHandles.publicLookup()
            .findStatic(
                Class.forName(System.getenv(TARGET), true, loader),
                "fuzzerTestOneInput",
                MethodType.methodType(void.class, byte[].class));
  }

  public static void fuzzerTestOneInput(byte[] input) throws Throwable {
    target.invokeExact(input);
  }
}
