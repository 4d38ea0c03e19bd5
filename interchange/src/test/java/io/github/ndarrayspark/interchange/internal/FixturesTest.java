package io.github.ndarrayspark.interchange.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the files of write_fixtures.py, which also recorded what the reference libraries read. */
class FixturesTest {
  private static final JsonNode EXPECTED =
      SourceCells.json(SourceCells.FIXTURES.resolve("expected.json.gz"));

  static List<String> fixtures() {
    List<String> names = new ArrayList<>();
    EXPECTED.fieldNames().forEachRemaining(names::add);
    return names;
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void everyCellEqualsWhatTheReferenceLibraryReads(String name) {
    SourceCells cells = SourceCells.fixture(name);

    EXPECTED
        .get(name)
        .fieldNames()
        .forEachRemaining(
            column ->
                assertThat(cells.column(column))
                    .as(name + " " + column)
                    .isEqualTo(expectedColumn(name, column)));
  }

  @Test
  void dimensionsComeFirstAndBoundsAndScalarsAreLeftOut() {
    for (String name : List.of("classic.nc", "netcdf4.nc")) {
      assertThat(SourceCells.fixture(name).schema().fields())
          .map(field -> field.name() + " " + field.type())
          .containsExactly(
              "time TIMESTAMP",
              "lat FLOAT32",
              "lon INT32",
              "temp FLOAT32",
              "wide FLOAT64",
              "ranged INT16",
              "octets INT16",
              "rain FLOAT32",
              "height FLOAT64",
              "zone STRING");
    }
  }

  @Test
  void unitsBecomeCommentsAndOtherCalendarsSaySo() {
    assertThat(SourceCells.fixture("netcdf4.nc").field("temp").metadata())
        .containsEntry(Field.COMMENT, "°K")
        .containsEntry("long_name", "Air temperature");
    assertThat(SourceCells.fixture("times.nc").field("model").metadata().get(Field.COMMENT))
        .startsWith("days since 2000-01-01 (360_day calendar: kept as numbers");
  }

  @Test
  void namedVariablesDecideTheGrid() {
    assertThat(SourceCells.fixture("classic.nc", "HEIGHT", "zone").columns().keySet())
        .containsExactly("lon", "lat", "height", "zone");
    assertThat(SourceCells.fixture("classic.nc", "time_edges").columns().keySet())
        .containsExactly("time", "nv", "time_edges");
    assertThat(SourceCells.fixture("refused.nc", "fine").column("fine")).hasSize(64);
  }

  @Test
  void repeatedCoordinateBecomesAnAttribute() {
    assertThat(SourceCells.fixture("one_record.nc").columns().keySet())
        .containsExactly("n", "x_index", "unpadded", "x");
  }

  @Test
  void decodingCanBeTurnedOff() {
    String path = SourceCells.FIXTURES + "/classic.nc";
    SourceOptions raw =
        SourceOptions.of(
            Map.of("variables", "temp", "mask_and_scale", "false", "decode_times", "false"));

    SourceCells cells =
        SourceCells.of(Sources.open(SourceCells.CONF, path, raw), Filter.Constant.ALL);

    assertThat(cells.column("temp")).contains(BigInteger.valueOf(-999)).doesNotContainNull();
    assertThat(cells.column("time")).endsWith(90.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"series/*.nc", "series"})
  void filesJoinInOrderOfTimeNotOfName(String pattern) {
    SourceCells joined = SourceCells.fixture(pattern);

    for (String column : List.of("time", "lat", "temp", "height")) {
      List<Object> expected = expectedColumn("series/b_earlier.nc", column);
      expected.addAll(expectedColumn("series/a_later.nc", column));
      assertThat(joined.column(column)).as(column).isEqualTo(expected);
    }
  }

  @Test
  void namesWithColonsAsWrfWritesThemMatchAndRead(@TempDir Path folder) throws IOException {
    Files.copy(SourceCells.FIXTURES.resolve("classic.nc"), folder.resolve("out_12:00:00"));

    assertThat(SourceCells.read(folder + "/out_*").column("temp"))
        .isEqualTo(expectedColumn("classic.nc", "temp"));
  }

  private static List<Object> expectedColumn(String name, String column) {
    return SourceCells.values(EXPECTED.get(name).get(column));
  }
}
