package io.github.ndarrayspark.growth;

import static org.apache.commons.lang3.reflect.MethodUtils.invokeMethod;
import static org.apache.commons.lang3.reflect.MethodUtils.invokeStaticMethod;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.format.StoredArray;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What the jar of release 93ab96c makes of arrays that this one writes. Build it from that commit,
 * and give its path as {@code -Dprevious.jar}.
 */
class PreviousJarTest extends SqlSuite {
  private static final String JAR = System.getProperty("previous.jar", "");
  private static URLClassLoader previous;

  private final String array = newPath();

  /** A loader of that jar and the libraries, which sees no class of this build. */
  @BeforeAll
  static void load() throws IOException {
    assumeTrue(!JAR.isEmpty(), "No -Dprevious.jar names the jar of an earlier release");
    List<URL> jars = new ArrayList<>(List.of(Path.of(JAR).toUri().toURL()));
    for (String entry :
        System.getProperty("java.class.path").split(java.io.File.pathSeparator, -1)) {
      if (entry.endsWith(".jar")
          && !Path.of(entry).getFileName().toString().startsWith("ndarray-")) {
        jars.add(Path.of(entry).toUri().toURL());
      }
    }
    previous = new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  @BeforeEach
  void create() {
    run("CREATE ARRAY '%s' FROM '%s'".formatted(array, new Stores().write(0, 0, 1)));
  }

  @Test
  void itReadsWhatUsesNothingNew() throws Exception {
    on(
        "INSERT INTO ARRAY @ FROM '%s'".formatted(new Stores().write(5, 1)),
        "INSERT OVERWRITE ARRAY @ VALUES (TIMESTAMP '2020-01-01', 10, -1)",
        "RESTORE ARRAY @ TO VERSION AS OF 1",
        "ALTER ARRAY @ ADD ATTRS (note STRING)",
        "UPDATE # SET t = t + 1 WHERE t = 25",
        "DELETE FROM ARRAY @ WHERE t = 15",
        "INSERT INTO ARRAY @ VALUES (TIMESTAMP '2020-01-01', 20, 7, 'x')",
        "SELECT NDARRAY_COMPACT(@)",
        "SELECT NDARRAY_FLUSH(@)");

    assertThat(readByPrevious()).containsExactlyInAnyOrder("10.0", "7.0", "26.0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO ARRAY @ VALUES (TIMESTAMP '2020-02-01', 10, 1)",
        "ALTER ARRAY @ ADD LABELS lat (30)",
        "ALTER ARRAY @ CREATE TAG paper",
        "ALTER TABLE # RENAME COLUMN t TO u",
        "ALTER ARRAY @ SET (target_file_bytes = 1024); DELETE FROM ARRAY @ WHERE t = 10",
        "ALTER ARRAY @ ADD ATTRS (n INT32); ALTER TABLE # DROP COLUMN n"
      })
  void itRefusesTheRest(String statement) {
    for (String next :
        List.of(statement, "SELECT NDARRAY_FLUSH(@)", "ALTER ARRAY @ SET (comment = 'x')")) {
      on(next.split("; ", -1));
      assertThatThrownBy(this::readByPrevious)
          .rootCause()
          .hasMessageContaining("NDARRAY_NEWER_FORMAT");
    }
  }

  private void on(String... statements) {
    Arrays.stream(statements)
        .forEach(
            sql ->
                run(sql.replace("@", "'" + array + "'").replace("#", "ndarray.`" + array + "`")));
  }

  /** The values of the attribute t, through the old Java API. */
  private List<String> readByPrevious() throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(previous);
    try {
      Object stored =
          invokeStaticMethod(previous.loadClass(StoredArray.class.getName()), "open", array);
      Object slice = invokeMethod(invokeMethod(stored, "slice"), "columns", "t");
      Object allocator =
          previous
              .loadClass("org.apache.arrow.memory.RootAllocator")
              .getConstructor()
              .newInstance();
      List<String> values = new ArrayList<>();
      try (AutoCloseable reader = (AutoCloseable) invokeMethod(slice, "read", allocator)) {
        while ((Boolean) invokeMethod(reader, true, "loadNextBatch")) {
          Object batch = invokeMethod(reader, "getVectorSchemaRoot");
          invokeMethod(batch, "contentToTSVString").toString().lines().skip(1).forEach(values::add);
        }
      }
      return values;
    } finally {
      thread.setContextClassLoader(own);
    }
  }
}
