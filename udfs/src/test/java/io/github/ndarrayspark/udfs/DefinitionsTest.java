package io.github.ndarrayspark.udfs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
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
