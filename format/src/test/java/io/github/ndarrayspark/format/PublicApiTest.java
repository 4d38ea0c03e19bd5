package io.github.ndarrayspark.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PublicApiTest {
  private static final Path ROOT = Path.of(System.getProperty("project.root"));

  @Test
  void theManualListsExactlyTheClassesOutsideInternalPackages() throws IOException {
    List<String> listed =
        Files.readAllLines(ROOT.resolve("docs/java-api.md")).stream()
            .filter(line -> line.startsWith("| `io.github.ndarrayspark."))
            .map(line -> line.substring(3, line.indexOf('`', 3)))
            .toList();

    Set<String> found = new TreeSet<>();
    for (String module :
        List.of(
            "format",
            "errors",
            "interchange",
            "udfs",
            "connector",
            "engine",
            "catalyst-extensions")) {
      Path sources = ROOT.resolve(module).resolve("src");
      try (Stream<Path> files = Files.walk(sources)) {
        files
            .map(sources::relativize)
            .filter(file -> !file.startsWith("test") && file.toString().endsWith(".java"))
            .map(file -> file.subpath(2, file.getNameCount()).toString())
            .map(name -> name.replace(".java", "").replaceAll("[/\\\\]", "."))
            .filter(name -> !name.contains(".internal."))
            .forEach(found::add);
      }
    }

    assertThat(found).containsExactlyInAnyOrderElementsOf(listed);
  }
}
