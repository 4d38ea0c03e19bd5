package io.github.ndarrayspark.format.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GrowthLogTest {
  private static final ArraySchema SCHEMA =
      ArraySchema.array(
          List.of(
              new Dimension.Labelled(Field.of("day", DType.DATE), days(10), 4),
              new Dimension.Integral(Field.of("x", DType.INT64), 0, 99, 10),
              new Dimension.Real(Field.of("y", DType.FLOAT64), 0, 1, 1)),
          List.of(Field.of("v", DType.FLOAT64)));

  private final MemoryStorage storage = new MemoryStorage();
  private final ArrayLog log = ArrayLog.unshared(storage);
  private final Snapshot created = log.commit(null, Change.create(SCHEMA, Map.of()));

  @Test
  void everyPastTimeKeepsItsLabelsAndDomainsThroughCheckpointsAndScrubs() {
    Snapshot first = log.commit(created, append(created, "a", 11, 9));
    Snapshot second = log.commit(first, extend(1, -5, 10).grow(wider(-2.5, 0.5)));
    Snapshot third = log.commit(second, append(second, "b", 12));

    for (Runnable step : List.<Runnable>of(() -> {}, Vacuum.of(log)::scrub)) {
      step.run();
      Snapshot cold = ArrayLog.unshared(storage).latest();
      assertThat(cold.features().readers()).containsExactly("grownDimensions");
      assertThat(shape(cold, first.systemTime() - 1)).isEqualTo("[10] [0, 100) [0.0, 1.0)");
      assertThat(shape(cold, first.systemTime())).isEqualTo("[10, 11, 9] [0, 100) [0.0, 1.0)");
      assertThat(shape(cold, second.systemTime())).isEqualTo("[10, 11, 9] [-5, 100) [-2.5, 1.0)");
      assertThat(shape(cold, third.systemTime())).startsWith("[10, 11, 9, 12] [-5, 100)");
    }
  }

  @Test
  void filesLandOnlyWhereTheirPositionsStillMeanTheirLabels() {
    log.commit(created, append(created, "a", 11, 12));
    log.commit(created, append(created, "same", 11));
    log.commit(created, append(created, "more", 11, 12, 13));

    assertThatThrownBy(() -> log.commit(created, append(created, "other", 12)))
        .isInstanceOf(LabelsTakenException.class);
    log.commit(created, Change.of("ALTER").grow(Growth.ofLabels(SCHEMA, 0, days(14, 12))));
    assertThat(Logs.names(log.latest())).containsExactly("a", "same", "more");
    assertThat(shape(log.latest(), Long.MAX_VALUE)).startsWith("[10, 11, 12, 13, 14] ");
  }

  @Test
  void twoExtensionsAtOnceBothHold() {
    log.commit(created, extend(1, -5, 99));
    log.commit(created, extend(1, 0, 199));

    assertThat(shape(log.latest(), Long.MAX_VALUE)).contains("[-5, 200)");
  }

  @Test
  void growthThatAddsNothingNeedsNoFeature() {
    log.commit(created, append(created, "a", 10).grow(wider(0, 1)));

    assertThat(log.latest().features()).isEqualTo(Features.NONE);
  }

  @Test
  void aMissingLabelIsRefusedBeforeItReachesTheLog() {
    Growth missing = Growth.ofLabels(SCHEMA, 0, Vectors.nulls(DType.DATE, 1));

    assertThatThrownBy(() -> log.commit(created, Change.of("ALTER").grow(missing)))
        .hasMessageContainingAll("INVALID_SCHEMA", "NULL");
    assertThat(ArrayLog.unshared(storage).latest().version()).isZero();
  }

  @Test
  void aTagAndAPurgeOfItsVersionNeverBothLand() {
    Snapshot written = log.commit(created, Logs.append("a"));
    Change purge = Change.of("COMPACT").horizon(written.systemTime());
    Snapshot tagged = log.commit(written, tag("paper", created));

    assertThatThrownBy(() -> log.commit(written, purge)).hasMessageContaining("COMMIT_CONFLICT");
    log.commit(tagged, purge);
    Vacuum.of(log).scrub();
    assertThat(Retained.of(ArrayLog.unshared(storage).latest()).has(created.systemTime())).isTrue();
    log.commit(tagged, Change.of("DROP TAG").dropTag("PAPER"));
    assertThatThrownBy(() -> log.commit(written, tag("late", created)))
        .hasMessageContaining("HISTORY_PURGED");
  }

  private static Change tag(String name, Snapshot of) {
    return Change.of("CREATE TAG").tag(new Tag(name, of.version(), of.systemTime()));
  }

  private static Change append(Snapshot base, String file, Integer... days) {
    return Logs.append(file).grow(Growth.ofLabels(base.schema(), 0, days(days)));
  }

  private static Change extend(int axis, long first, long last) {
    Dimension wider = Growth.bounded(SCHEMA.dimensions().get(axis), first, last);
    return Change.of("EXTEND").grow(Growth.ofDomain(SCHEMA, axis, wider));
  }

  private static Growth wider(double low, double high) {
    return Growth.ofDomain(SCHEMA, 2, new Dimension.Real(SCHEMA.field(2), low, high, 1));
  }

  private static Vector days(Integer... days) {
    return Vectors.of(DType.DATE, List.of(days));
  }

  private static String shape(Snapshot snapshot, long time) {
    ArraySchema schema = snapshot.schemaAt(time);
    return String.join(
        " ",
        Arrays.toString(Values.keys(Growth.labels(schema, 0))),
        schema.dimensions().get(1).domain(),
        schema.dimensions().get(2).domain());
  }
}
