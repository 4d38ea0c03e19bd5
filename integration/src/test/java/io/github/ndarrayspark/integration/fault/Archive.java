package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.Compactor;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import io.github.ndarrayspark.format.internal.write.Restorer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** An array that gains a labelled day with each write. Every cell holds its day, to check by. */
final class Archive {
  private static final int STATIONS = 8;

  final ArrayLog log;

  /** An archive that knows nothing but what is in the store. */
  Archive(Storage storage) {
    this.log = ArrayLog.unshared(storage);
  }

  /** Makes it with day 0, as an import would. */
  void create() {
    ArraySchema schema =
        ArraySchema.array(
            List.of(
                new Dimension.Labelled(
                    Field.of("day", DType.DATE), Vectors.of(DType.DATE, List.of(0)), 4),
                new Dimension.Integral(
                    Field.of("station", DType.INT32), 0, STATIONS - 1, STATIONS)),
            List.of(Field.of("value", DType.INT32)));
    log.commit(
        null,
        Change.create(schema, Map.of())
            .add(LocalWriter.stage(log.storage(), schema, Map.of(), cells(0))));
  }

  Snapshot append(int day) {
    return append(log.latest(), day);
  }

  /** Appends as a writer that last looked at the base, and compacts what has piled up. */
  Snapshot append(Snapshot base, int day) {
    Snapshot result = LocalWriter.write(log, base, cells(day), Change.of("WRITE"));
    compactor().afterWrite(result);
    return result;
  }

  Compactor compactor() {
    return new Compactor(log, Compactor.inMemory(log.storage()));
  }

  Snapshot restore(long time) {
    return Restorer.restore(log, Compactor.inMemory(log.storage()), log.latest(), time);
  }

  Set<Integer> days() {
    return days(Long.MAX_VALUE);
  }

  /** The days at a system time, each of which must be there whole, once and under its own label. */
  Set<Integer> days(long time) {
    Snapshot latest = log.latest();
    ArraySchema schema = latest.schema();
    Query query =
        new Query(
            schema, ReadTime.LATEST.withSystemMillis(time), Filter.Constant.ALL, List.of(0, 2));
    SplitReader reader =
        new SplitReader(
            new TileFiles(log.storage(), schema),
            query,
            ScanPlan.of(query, latest).whole(),
            Long.MAX_VALUE);
    Map<Integer, List<Object>> found = new TreeMap<>();
    for (ShownCells tile = reader.next(); tile != null; tile = reader.next()) {
      Vector days = schema.shown(0, tile.column(0, new Scratch()));
      Vector values = tile.column(2, new Scratch());
      for (int i = 0; i < tile.count(); i++) {
        found.computeIfAbsent((Integer) days.get(i), day -> new ArrayList<>()).add(values.get(i));
      }
    }
    found.forEach(
        (day, values) -> assertThat(values).isEqualTo(Collections.nCopies(STATIONS, day)));
    return found.keySet();
  }

  private static Cells cells(int day) {
    List<Integer> days = Collections.nCopies(STATIONS, day);
    return Cells.of(
        List.of(
            Vectors.of(DType.DATE, days),
            Vectors.of(DType.INT32, IntStream.range(0, STATIONS).boxed().toList()),
            Vectors.of(DType.INT32, days)));
  }
}
