package io.github.ndarrayspark.integration.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Imports run one way, between modules and between packages. It reads the sources, so that the
 * folders of every Spark version count.
 */
class ImportsTest {
  private static final Path ROOT = Path.of(System.getProperty("project.root"));
  private static final String PREFIX = "io.github.ndarrayspark.";

  /** What each module may use, and with it whatever that may use. */
  private static final Map<String, List<String>> BELOW =
      Map.of(
          "format", List.of(),
          "errors", List.of("format"),
          "interchange", List.of("format"),
          "udfs", List.of("errors"),
          "connector", List.of("errors", "interchange"),
          "engine", List.of("udfs", "connector"),
          "catalyst-extensions", List.of("engine"),
          "shell", List.of("catalyst-extensions"),
          "examples", List.of("catalyst-extensions"),
          "benchmarks", List.of("catalyst-extensions", "integration"));

  /**
   * Classes whose names are fixed, and which belong to another layer than their package. Everything
   * throws the first, and the second lists the suites.
   */
  private static final Map<String, String> LAYERS =
      Map.of(
          "format.ArrayException", "errors.internal",
          "format.internal.error.BaseException", "errors.internal",
          "benchmarks.Main", "benchmarks.Main");

  private static final Pattern TEXT =
      Pattern.compile("\"\"\".*?\"\"\"|\"(?:\\\\.|[^\"\\\\\\n])*+\"|/\\*.*?\\*/", Pattern.DOTALL);
  private static final Pattern OURS =
      Pattern.compile(Pattern.quote(PREFIX) + "((?:[a-z]\\w*\\.)*[A-Z]\\w*)");

  private static List<Source> sources;

  /** A file, with its class and those of ours that it names, all without the common prefix. */
  private record Source(String module, String name, Set<String> uses, String code) {}

  @BeforeAll
  static void readSources() throws IOException {
    sources = new ArrayList<>();
    for (Path module : folders(ROOT)) {
      for (Path set : folders(module.resolve("src"))) {
        Path top = set.resolve("java").resolve(PREFIX.replace('.', '/'));
        if (!set.endsWith("test") && Files.isDirectory(top)) {
          try (Stream<Path> files = Files.walk(top)) {
            for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
              sources.add(read(module, top, file));
            }
          }
        }
      }
    }
    assertThat(sources).hasSizeGreaterThan(500);
  }

  @Test
  void modulesUseOnlyThoseBelowThem() {
    Map<String, Set<String>> homes = new HashMap<>();
    sources.forEach(
        each -> homes.computeIfAbsent(each.name(), name -> new HashSet<>()).add(each.module()));

    List<String> upward = new ArrayList<>();
    for (Source source : sources) {
      Set<String> allowed = new HashSet<>();
      addWithAllBelow(source.module(), allowed);
      source.uses().stream()
          .filter(used -> Collections.disjoint(homes.getOrDefault(used, Set.of()), allowed))
          .forEach(used -> upward.add(source.name() + " uses " + used));
    }

    assertThat(upward).isEmpty();
  }

  @Test
  void storageAndFileFormatsKnowNoSpark() {
    assertThat(
            sources.stream()
                .filter(source -> Set.of("format", "interchange").contains(source.module()))
                .filter(source -> source.code().contains("org.apache.spark."))
                .map(Source::name))
        .isEmpty();
  }

  @Test
  void packagesFormNoCircle() {
    assertThat(circles(sources)).isEmpty();
  }

  @Test
  void aCircleIsReportedWithTheImportsThatCloseIt() {
    List<Source> tangled =
        List.of(
            new Source("m", "a.A", Set.of("b.B", "d.D"), ""),
            new Source("m", "b.B", Set.of("c.C"), ""),
            new Source("m", "c.C", Set.of("a.Other"), ""));

    assertThat(circles(tangled)).containsExactly("a.A uses b.B, b.B uses c.C, c.C uses a.Other");
  }

  private static List<String> circles(List<Source> all) {
    Map<String, Map<String, String>> imports = new TreeMap<>();
    for (Source source : all) {
      for (String used : source.uses()) {
        if (!layer(used).equals(layer(source.name()))) {
          imports
              .computeIfAbsent(layer(source.name()), from -> new TreeMap<>())
              .putIfAbsent(layer(used), source.name() + " uses " + used);
        }
      }
    }
    List<String> found = new ArrayList<>();
    for (String start : List.copyOf(imports.keySet())) {
      shortestCircle(start, imports).ifPresent(found::add);
      imports.remove(start);
    }
    return found;
  }

  private static Optional<String> shortestCircle(
      String start, Map<String, Map<String, String>> imports) {
    Map<String, String> routes = new HashMap<>();
    Deque<String> next = new ArrayDeque<>(List.of(start));
    while (!next.isEmpty() && !routes.containsKey(start)) {
      String from = next.remove();
      String before = from.equals(start) ? "" : routes.get(from) + ", ";
      imports
          .getOrDefault(from, Map.of())
          .forEach(
              (to, reason) -> {
                if (routes.putIfAbsent(to, before + reason) == null) {
                  next.add(to);
                }
              });
    }
    return Optional.ofNullable(routes.get(start));
  }

  private static String layer(String name) {
    return LAYERS.getOrDefault(name, name.substring(0, Math.max(0, name.lastIndexOf('.'))));
  }

  private static void addWithAllBelow(String module, Set<String> modules) {
    modules.add(module);
    BELOW.getOrDefault(module, List.of()).forEach(lower -> addWithAllBelow(lower, modules));
  }

  private static Source read(Path module, Path top, Path file) throws IOException {
    String code = TEXT.matcher(Files.readString(file)).replaceAll("");
    String name = top.relativize(file).toString().replace(".java", "").replaceAll("[/\\\\]", ".");
    Set<String> uses = new TreeSet<>();
    OURS.matcher(code).results().forEach(match -> uses.add(match.group(1)));
    return new Source(module.getFileName().toString(), name, uses, code);
  }

  private static List<Path> folders(Path parent) throws IOException {
    if (!Files.isDirectory(parent)) {
      return List.of();
    }
    try (Stream<Path> children = Files.list(parent)) {
      return children.filter(Files::isDirectory).sorted().toList();
    }
  }
}
