package io.github.ndarrayspark.integration.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.Jazzer;
import com.code_intelligence.jazzer.api.MethodHook;
import io.github.ndarrayspark.integration.store.Jvm;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Short seeded runs of Jazzer, each in a JVM with a small heap. A crash, a hang or a huge
 * allocation fails the run, and its input is left in {@code target/fuzz}. For longer runs, set
 * {@code -Dfuzz.runs}, {@code -Dfuzz.seconds} and {@code -Dfuzz.seed}.
 */
@Tag("slow")
class FuzzTest {
  @TempDir Path corpus;

  @Test
  void log() throws Exception {
    fuzz(LogFuzzer.class, LogFuzzer.seeds());
  }

  @Test
  void tile() throws Exception {
    fuzz(TileFuzzer.class, TileFuzzer.seeds());
  }

  @Test
  void index() throws Exception {
    fuzz(IndexFuzzer.class, IndexFuzzer.seeds());
  }

  @Test
  void sql() throws Exception {
    fuzz(SqlFuzzer.class, SqlFuzzer.seeds());
  }

  private static String classPathOf(Class<?>... types) throws URISyntaxException {
    StringJoiner path = new StringJoiner(File.pathSeparator);
    for (Class<?> type : types) {
      path.add(
          Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    return path.toString();
  }

  private void fuzz(Class<?> target, List<byte[]> seeds) throws Exception {
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    Path findings =
        Files.createDirectories(
            Path.of(System.getProperty("project.root"), "integration/target/fuzz"));
    long seconds = Long.getLong("fuzz.seconds", 20);
    List<String> command =
        Jvm.command(
            Jazzer.class.getName(),
            List.of(
                "--target_class=" + Launcher.class.getName(),
                "--custom_hooks=" + NoCatalog.class.getName(),
                "--instrumentation_includes=io.github.ndarrayspark.**",
                "--custom_hook_includes=io.github.ndarrayspark.**",
                "--reproducer_path=" + findings,
                "-artifact_prefix=" + findings + "/" + target.getSimpleName() + "-",
                "-seed=" + Integer.getInteger("fuzz.seed", 1),
                "-runs=" + Integer.getInteger("fuzz.runs", 10_000),
                "-max_total_time=" + seconds,
                "-timeout=20",
                // The heap is the limit. A child's peak RSS starts at its parent's.
                "-rss_limit_mb=0",
                "-verbosity=0",
                "-print_final_stats=1",
                corpus.toString()));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put(Launcher.TARGET, target.getName());
    builder.environment().put(Launcher.CLASS_PATH, System.getProperty("java.class.path"));
    builder
        .environment()
        .put("CLASSPATH", classPathOf(Launcher.class, Jazzer.class, MethodHook.class));
    try (Jvm jazzer = Jvm.start(builder, Duration.ofSeconds(seconds + 120))) {
      List<String> runs =
          jazzer.finish().stream()
              .filter(line -> line.contains("number_of_executed_units"))
              .toList();
      assertThat(runs).hasSize(1);
      System.out.println(target.getSimpleName() + " " + runs.get(0));
    }
  }
}
