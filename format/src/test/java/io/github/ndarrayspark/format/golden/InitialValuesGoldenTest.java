package io.github.ndarrayspark.format.golden;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.file.InitialValues;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The golden array of the feature {@code initialValues}. */
class InitialValuesGoldenTest {
  private static Field added(String name, DType type, Object value) {
    return InitialValues.give(Field.of(name, type), Vectors.of(type, List.of(value)));
  }

  @Test
  void olderCellsHoldTheInitialValues() {
    GoldenArray array =
        new GoldenArray(
            "initial_values",
            ArraySchema.table(List.of(Field.of("k", DType.INT32)), List.of()),
            fresh -> {
              Snapshot base = LocalWriter.append(fresh.at(2000), fresh.cells(List.of(List.of(1))));
              List<Field> fields =
                  List.of(added("d", DType.FLOAT64, 2.5), added("s", DType.STRING, "none"));
              fresh.at(3000).commit(base, Change.of("ALTER").addAttributes(fields));
              LocalWriter.append(fresh.at(4000), fresh.cells(List.of(Arrays.asList(2, null, "b"))));
            });

    assertThat(array.read(ReadTime.LATEST))
        .containsExactlyInAnyOrder(
            GoldenArray.spell(List.of(1, 2.5, "none")),
            GoldenArray.spell(Arrays.asList(2, null, "b")));
    assertThat(array.stored().latest().features().toString()).contains("initialValues");
  }
}
