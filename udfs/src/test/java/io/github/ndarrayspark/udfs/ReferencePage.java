package io.github.ndarrayspark.udfs;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes docs/functions.md from the table of definitions. */
final class ReferencePage {
  private ReferencePage() {}

  static String text() throws IOException {
    StringBuilder page = new StringBuilder();
    try (InputStream introduction =
        ReferencePage.class.getResourceAsStream("/functions-introduction.md")) {
      page.append(
          new String(introduction.readAllBytes(), StandardCharsets.UTF_8)
              .replace("${MAX_RANK}", Integer.toString(SizeLimits.MAX_RANK))
              .replace(
                  "${MAX_ELEMENTS}", String.format(Locale.ROOT, "%,d", SizeLimits.MAX_ELEMENTS))
              .replace("${CONTENTS}", contents())
              .replace("${CLASHES}", clashes()));
    }
    for (Family family : Definitions.FAMILIES) {
      page.append("\n## %s\n\n%s\n\n".formatted(family.title(), family.introduction()));
      page.append("| Function | Meaning | Example | Result |\n|---|---|---|---|\n");
      for (Definition each : family.definitions()) {
        page.append(
            row(
                code(each.signature()),
                each.description(),
                code(each.example()),
                code(each.result())));
      }
    }
    return page.toString();
  }

  private static String contents() {
    return Definitions.FAMILIES.stream()
        .map(Family::title)
        .map(title -> "- [%s](#%s)".formatted(title, anchor(title)))
        .collect(Collectors.joining("\n"));
  }

  private static String anchor(String title) {
    return title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9 _-]", "").replace(' ', '-');
  }

  private static String clashes() {
    StringBuilder table = new StringBuilder("| Dialect | Name | Means |\n|---|---|---|\n");
    for (Dialect dialect : Dialect.values()) {
      new TreeMap<>(dialect.clashes())
          .forEach(
              (name, target) -> table.append(row(code(dialect.id()), code(name), code(target))));
    }
    return table.toString().strip();
  }

  private static String row(String... cells) {
    return Stream.of(cells)
        .map(cell -> cell.replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }

  private static String code(String text) {
    return "`" + text + "`";
  }
}
