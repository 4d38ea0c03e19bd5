package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.integration.store.Freezer;
import io.github.ndarrayspark.integration.store.Jvm;
import io.github.ndarrayspark.integration.store.Place;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A JVM runs a script once for every step, each time on a new array, and freezes the run at that
 * step. It is then killed, which for each array is a death at a different step.
 */
@Tag("slow")
class KilledWriterTest {
  @ParameterizedTest
  @CsvSource({
    "LOCAL, 1, writes",
    "S3A, 3, writes",
    "LOCAL, 1, grows",
    "S3A, 2, grows",
    "LOCAL, 1, merges",
    "S3A, 2, merges"
  })
  void everyAcknowledgedWriteSurvivesAndNoPartIsSeen(
      Place.Kind kind, int stride, String story, @TempDir Path folder) throws IOException {
    Place place = Place.on(kind, folder);
    List<String> lines;
    try (Jvm victim = place.start(Victim.class, "" + stride, story)) {
      lines = victim.linesUntil("kill me");
    }

    List<String> steps = lines.stream().filter(line -> line.startsWith("frozen ")).toList();
    String frozen = String.join("\n", steps);
    assertThat(frozen).contains(".commit", "data/");
    if (story.equals("writes")) {
      assertThat(frozen).contains("replace _log/", "delete data/");
    }
    BiConsumer<Storage, List<String>> check =
        switch (story) {
          case "grows" -> GrowthScript::checkAfter;
          case "merges" -> MergeScript::checkAfter;
          default -> Script::checkAfter;
        };
    for (int step = 0; step < steps.size() * stride; step += stride) {
      String prefix = "done " + step + " ";
      check.accept(
          place.storage("array" + step),
          lines.stream()
              .filter(line -> line.startsWith(prefix))
              .map(line -> line.substring(prefix.length()))
              .toList());
    }
  }

  static final class Victim {
    public static void main(String[] arguments) throws Exception {
      BiConsumer<Storage, Consumer<String>> script =
          switch (arguments[3]) {
            case "grows" -> GrowthScript::run;
            case "merges" -> MergeScript::run;
            default -> Script::run;
          };
      int step = 0;
      while (freezesAt(script, Place.from(arguments).storage("array" + step), step)) {
        step += Integer.parseInt(arguments[2]);
      }
      System.out.println("kill me");
      System.in.readAllBytes();
    }

    /** False if the script ends before that step. */
    private static boolean freezesAt(
        BiConsumer<Storage, Consumer<String>> script, Storage storage, int step) {
      Freezer freezer = new Freezer();
      AtomicInteger left = new AtomicInteger(step);
      Storage freezing =
          Script.beforeEachStep(
              storage,
              request -> {
                int now = left.getAndDecrement();
                if (now == 0) {
                  System.out.println("frozen " + request);
                  freezer.freeze();
                } else if (now < 0) {
                  throw new IllegalStateException("A request made beside the frozen one");
                }
              });
      return freezer.catches(
          () ->
              script.accept(
                  freezing, operation -> System.out.println("done " + step + " " + operation)));
    }

    private Victim() {}
  }
}
