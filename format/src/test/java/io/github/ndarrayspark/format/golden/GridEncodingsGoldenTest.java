package io.github.ndarrayspark.format.golden;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The golden array of the feature {@code gridEncodings}: one tile of 9 x 12 x 20 cells. */
class GridEncodingsGoldenTest {
  private static final List<Field> ATTRIBUTES =
      List.of(
          Field.of("counts", DType.INT32),
          Field.of("kelvin", DType.FLOAT32),
          Field.of("wind", DType.FLOAT32),
          Field.of("wide", DType.FLOAT64),
          Field.of("packed", DType.FLOAT32)
              .withMetadata("scale_factor", "0.0137")
              .withMetadata("add_offset", "271.3"),
          Field.of("unpacked", DType.FLOAT64));

  private static List<Object> row(int cell) {
    int t = cell / 240;
    int y = cell / 20 % 12;
    int x = cell % 20;
    double wave =
        9 * StrictMath.sin(x / 3.0 + 2 * t) * StrictMath.cos(y / 7.0)
            + StrictMath.sin(cell * (double) cell) / 8;
    double hills = 6 * StrictMath.sin(x * x * 7.0 + y * y * x + t * (x + y) / 40.0);
    int digits = (int) (100 * wave);
    return Arrays.asList(
        t,
        y,
        x,
        (int) (500 * (wave + hills + StrictMath.sin(cell * 0.7 * cell))),
        (float) (280 + wave),
        x + y < 6 ? null : (Object) (cell == 777 ? Float.NaN : (float) wave),
        wave / 1e9,
        (float) digits * 0.0137f + 271.3f,
        digits * (Math.PI / 300) + Math.E);
  }

  private static List<List<Object>> rows() {
    return IntStream.range(0, 9 * 240).mapToObj(GridEncodingsGoldenTest::row).toList();
  }

  private static Dimension axis(String name, int size) {
    return new Dimension.Integral(new Field(name, DType.INT32, false, Map.of()), 0, size - 1, size);
  }

  static GoldenArray array() {
    return new GoldenArray(
        "grid_encodings",
        ArraySchema.array(List.of(axis("t", 9), axis("y", 12), axis("x", 20)), ATTRIBUTES),
        fresh -> LocalWriter.append(fresh.at(2000), fresh.cells(rows())));
  }

  @Test
  void predictedAndScaledTilesHoldTheirValues() {
    GoldenArray array = array();

    assertThat(array.read(ReadTime.LATEST))
        .isEqualTo(rows().stream().map(GoldenArray::spell).toList());
    assertThat(array.cascades()).allMatch(cascade -> cascade.contains("predicted"));
    assertThat(array.cascades().subList(4, 6)).allMatch(cascade -> cascade.contains("scaled"));
    assertThat(array.stored().latest().features().readers()).containsExactly("gridEncodings");
  }
}
