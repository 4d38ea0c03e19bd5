package io.github.ndarrayspark.udfs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("smoke")
class DefinitionsTest {
  @Test
  void everyExampleGivesItsResult() {
    StringBuilder scalars = new StringBuilder();
    for (Definition definition : Definitions.all()) {
      if (definition.example().contains(" FROM ") || definition.name().equals("nd_unnest")) {
        assertThat(Sql.value(definition.example()))
            .as(definition.example())
            .isEqualTo(definition.result());
      } else {
        scalars
            .append(definition.example())
            .append(" => ")
            .append(definition.result())
            .append('\n');
      }
    }
    Sql.check(scalars.toString());
  }

  @Test
  void everyExampleCallsItsFunction() {
    assertThat(Definitions.all())
        .allSatisfy(each -> assertThat(each.example()).contains(each.name() + "("));
  }

  @Test
  void describeFunctionShowsTheEntry() {
    assertThat(Sql.rows("DESCRIBE FUNCTION EXTENDED shift").toString())
        .contains("shift(a, n [, fill]) - Moves", "> SELECT shift(", "[[0, 1, 2], [0, 4, 5]]");
  }

  @Test
  void theReferencePageIsCurrent() throws IOException {
    Path page = Path.of(System.getProperty("project.root"), "docs", "functions.md");
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(page, ReferencePage.text());
    }
    assertThat(page).as("Run this test with -Dregenerate=true").hasContent(ReferencePage.text());
  }

  @Test
  void everyClashingNameIsSparksAndMeansOneOfOurs() {
    for (Dialect dialect : Dialect.values()) {
      dialect
          .clashes()
          .forEach(
              (name, target) -> {
                assertThat(FunctionRegistry.builtin().functionExists(new FunctionIdentifier(name)))
                    .as(name)
                    .isTrue();
                assertThat(Definitions.find(target)).as(target).isPresent();
              });
    }
  }

  @Test
  void noNameReplacesOneOfSparks() {
    List<String> builtIn =
        Scala.list(FunctionRegistry.builtin().listFunction()).stream()
            .map(FunctionIdentifier::funcName)
            .toList();
    assertThat(Definitions.all())
        .extracting(each -> each.name().toLowerCase(Locale.ROOT))
        .doesNotContainAnyElementsOf(builtIn);
  }
}
