package io.github.ndarrayspark.interchange.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads the files of write_sets.py, which also recorded what xarray, Zarr and AnnData read. */
class SetsTest {
  private static final Path FOLDER = SourceCells.FIXTURES.resolveSibling("sets");

  static Stream<Arguments> expectations() {
    List<Arguments> all = new ArrayList<>();
    for (JsonNode each : SourceCells.json(FOLDER.resolve("expected.json.gz"))) {
      Map<String, String> options = new HashMap<>();
      JsonNode given = each.get("options");
      given.fieldNames().forEachRemaining(key -> options.put(key, given.get(key).asText()));
      all.add(Arguments.of(each.get("path").asText(), options, each.get("columns")));
    }
    return all.stream();
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("expectations")
  void everyCellEqualsWhatTheReferenceLibraryReads(
      String path, Map<String, String> options, JsonNode columns) {
    Map<String, List<Object>> expected = new HashMap<>();
    columns
        .fieldNames()
        .forEachRemaining(name -> expected.put(name, SourceCells.values(columns.get(name))));

    assertThat(SourceCells.of(open(path, options), Filter.Constant.ALL).columns())
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          overlap    | overlap      | error      | DUPLICATE_COORDINATE | the time 2020-01-02T00:00:00Z
          overlap    | overlap      | newest     | INVALID_ARGUMENT     | 'first' or 'last'
          calendars  | decode_times | true       | INVALID_ARGUMENT     | (360_day)
          units      | decode_times | true       | INVALID_ARGUMENT     | FLOAT32 K and FLOAT32 degC
          shifted    | decode_times | true       | INVALID_ARGUMENT     | values of `lat`, 30.1 and 30.11
          apart      | decode_times | true       | INVALID_ARGUMENT     | lengths of `lat`, 3 and 2
          stations   | decode_times | true       | INVALID_ARGUMENT     | join_along
          stations   | join_along   | site       | INVALID_ARGUMENT     | [station]
          variables  | variables    | t,snow     | INVALID_ARGUMENT     | no variable `snow`
          cells.h5ad | variables    | X,by_gene  | INVALID_ARGUMENT     | layers/by_gene
          genomes.h5 | decode_times | true       | INVALID_ARGUMENT     | mm10
          """)
  void whatDoesNotGoTogetherIsRefused(
      String path, String option, String value, String code, String mention) {
    assertThatThrownBy(() -> open(path, Map.of(option, value)))
        .hasMessageStartingWith("[NDARRAY_" + code)
        .hasMessageContaining(mention);
  }

  @Test
  void namedDimensionJoinsFilesThatLeaveHoles() {
    List<Object> cells =
        SourceCells.of(open("apart", Map.of("join_along", "lat")), Filter.Constant.ALL).column("t");

    assertThat(cells).hasSize(4 * 5).filteredOn(Objects::nonNull).hasSize(2 * 3 + 2 * 2);
  }

  @Test
  void nanStaysANumberWithoutNamedDimensionsOrIfAskedTo() {
    for (ArraySource source :
        List.of(open("bare.zarr", Map.of()), open("named.zarr", Map.of("nan_as_null", "false")))) {
      assertThat(SourceCells.of(source, Filter.Constant.ALL).column("value"))
          .containsExactly(1.0, Double.NaN, Double.NaN, Double.NaN);
    }
  }

  @Test
  void conditionOnCellsReadsOnlyTheirEntries() {
    ArraySource source = open("cells.h5ad", Map.of());
    Filter some =
        Filters.compare(
            source.schema(), 0, Filters.Comparison.AT_LEAST, "C3".getBytes(StandardCharsets.UTF_8));

    assertThat(SourceCells.of(source, some).column("barcode")).containsOnly("C4", "C3");
  }

  private static ArraySource open(String path, Map<String, String> options) {
    return Sources.open(SourceCells.CONF, FOLDER + "/" + path, SourceOptions.of(options));
  }
}
