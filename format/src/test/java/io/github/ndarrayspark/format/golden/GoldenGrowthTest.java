package io.github.ndarrayspark.format.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Tag;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import io.github.ndarrayspark.format.internal.write.Compactor;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Arrays with the features grownDimensions and tags, which every later release must read. */
class GoldenGrowthTest {
  private static final ArraySchema SCHEMA =
      ArraySchema.array(
          List.of(
              new Dimension.Labelled(
                  Field.of("day", DType.DATE), Vectors.of(DType.DATE, List.of(10)), 4),
              new Dimension.Integral(Field.of("x", DType.INT32), 0, 9, 4)),
          List.of(Field.of("v", DType.INT32)));

  @Test
  void grownBeforeAndAfterACheckpoint() {
    GoldenArray array =
        new GoldenArray(
            "grown",
            SCHEMA,
            fresh -> {
              write(fresh, 2000, 12, 0, 1);
              ArrayLog log = fresh.at(3000);
              Dimension wider = Growth.bounded(SCHEMA.dimensions().get(1), -5, 99);
              log.commit(log.latest(), Change.of("EXTEND").grow(Growth.ofDomain(SCHEMA, 1, wider)));
              log.checkpoint();
              write(fresh, 4000, 7, -5, 2);
            });
    Snapshot latest = array.stored().latest();

    assertThat(latest.features().readers()).containsExactly("grownDimensions");
    assertThat(array.read(ReadTime.LATEST)).containsExactlyInAnyOrder("[12, 0, 1]", "[7, -5, 2]");
    assertThat(Values.keys(Growth.labels(latest.schema(), 0))).startsWith(10, 12, 7);
    assertThat(Stream.of(1999, 2000, 3000, 4000).map(time -> shape(latest.schemaAt(time))))
        .containsExactly("1 [0, 10)", "2 [0, 10)", "2 [-5, 100)", "3 [-5, 100)");
  }

  @Test
  void taggedBelowTheHorizon() {
    GoldenArray array =
        new GoldenArray(
            "tagged",
            SCHEMA,
            fresh -> {
              Stream.of(2, 3, 4).forEach(v -> write(fresh, 1000L * v, 10, 0, v));
              ArrayLog log = fresh.at(5000);
              log.commit(
                  log.latest(),
                  Change.of("CREATE TAG")
                      .tag(new Tag("paper", 1, 2000))
                      .setProperties(Map.of(ArraySettings.AUDIT_RETAIN_MS, "0")));
              new Compactor(log, Compactor.inMemory(log.storage())).compact();
              fresh
                  .at(6000)
                  .commit(log.latest(), Change.of("CREATE TAG").tag(new Tag("later", 4, 5000)));
            });
    Snapshot latest = array.stored().latest();

    assertThat(latest.features().writers()).containsExactly("tags");
    assertThat(latest.tags()).containsExactly(new Tag("paper", 1, 2000), new Tag("later", 4, 5000));
    assertThat(array.read(ReadTime.LATEST.withSystemMillis(2000))).containsExactly("[10, 0, 2]");
    assertThat(array.read(ReadTime.LATEST)).containsExactly("[10, 0, 4]");
    assertThatThrownBy(() -> array.read(ReadTime.LATEST.withSystemMillis(3000)))
        .hasMessageContaining("HISTORY_PURGED");
  }

  private static void write(GoldenArray array, long millis, Object... row) {
    LocalWriter.append(array.at(millis), array.cells(List.of(List.of(row))));
  }

  private static String shape(ArraySchema schema) {
    return Growth.labels(schema, 0).length() + " " + schema.dimensions().get(1).domain();
  }
}
