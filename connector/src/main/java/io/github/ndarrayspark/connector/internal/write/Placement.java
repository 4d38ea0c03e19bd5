package io.github.ndarrayspark.connector.internal.write;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.write.Admission;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import io.github.ndarrayspark.format.internal.write.PackedCells;
import io.github.ndarrayspark.format.internal.write.TileJob;
import io.github.ndarrayspark.format.internal.write.TimeLabels;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Writes the batches of a {@link RowSource}, having given their time labels positions. */
final class Placement {
  private final ArrayRef array;
  private final ArraySchema schema;
  private final long targetBytes;

  /** The schema that has some time labels; null if the labels are fixed. */
  private final Function<Vector, ArraySchema> growth;

  /** A batch on an executor's disk, and its time labels. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Held(Vector labels, byte[] piece) implements Serializable {}

  private Placement(
      ArrayRef array,
      ArraySchema schema,
      Map<String, String> properties,
      Function<Vector, ArraySchema> growth) {
    this.array = array;
    this.schema = schema;
    this.targetBytes = ArraySettings.of(properties).targetFileBytes();
    this.growth = Growth.timeAxis(schema) < 0 ? null : growth;
  }

  /** Refuses labels that the schema lacks. */
  static Placement fixed(ArrayRef array, ArraySchema schema, Map<String, String> properties) {
    return new Placement(array, schema, properties, null);
  }

  /** Adds to the change the time labels that the base lacks. */
  static Placement growing(ArrayRef array, Snapshot base, Change change) {
    return new Placement(
        array, base.schema(), base.properties(), labels -> TimeLabels.add(base, change, labels));
  }

  ArraySchema schema() {
    return schema;
  }

  /** The job for cells that bring no new label. */
  TileJob job() {
    return TileJob.write(schema, targetBytes);
  }

  List<DataFile> write(Cells cells) {
    ArraySchema grown =
        growth == null
            ? schema
            : growth.apply(TimeLabels.distinct(List.of(cells.column(Growth.timeAxis(schema)))));
    return TileJob.write(grown, targetBytes)
        .run(array.storage(), List.of(new Admission(grown).placeTimes(cells)).iterator());
  }

  /** All labels must be known before any cell is placed, so the batches wait on local disk. */
  List<DataFile> write(JavaRDD<Cells> batches) {
    if (growth == null) {
      return cluster(schema, batches);
    }
    int time = Growth.timeAxis(schema);
    int rank = schema.rank();
    JavaRDD<byte[]> held =
        batches
            .map(
                cells ->
                    Transport.pack(
                        new Held(
                            TimeLabels.distinct(List.of(cells.column(time))),
                            PackedCells.write(cells, rank))))
            .persist(StorageLevel.DISK_ONLY());
    try {
      List<Vector> labels = Transport.collect(held.mapPartitions(Placement::labelsOf));
      ArraySchema types = typesOfBatches(time);
      return labels.isEmpty()
          ? List.of()
          : cluster(
              growth.apply(TimeLabels.distinct(labels)),
              held.map(bytes -> PackedCells.read(Transport.<Held>unpack(bytes).piece(), types)));
    } finally {
      held.unpersist(false);
    }
  }

  private List<DataFile> cluster(ArraySchema grown, JavaRDD<Cells> batches) {
    return Clustering.run(
        array,
        TileJob.write(grown, targetBytes),
        batches.mapPartitions(
            part -> {
              Admission admission = new Admission(grown);
              return Stream.generate(
                      () -> part.hasNext() ? admission.placeTimes(part.next()) : null)
                  .takeWhile(Objects::nonNull)
                  .iterator();
            }));
  }

  private static Iterator<Vector> labelsOf(Iterator<byte[]> part) {
    Vector all = null;
    while (part.hasNext()) {
      Vector more = Transport.<Held>unpack(part.next()).labels();
      all = all == null ? more : TimeLabels.distinct(List.of(all, more));
    }
    return Stream.ofNullable(all).iterator();
  }

  private ArraySchema typesOfBatches(int time) {
    return ArraySchema.table(
        IntStream.range(0, schema.columnCount())
            .mapToObj(
                column ->
                    Field.of(
                        "c" + column,
                        column == time ? schema.field(time).type() : schema.storedType(column)))
            .toList(),
        List.of());
  }
}
