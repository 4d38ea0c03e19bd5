package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.tile.Cells;
import java.util.List;
import java.util.Map;

/** Writes cells that fit in memory, without Spark. */
public final class LocalWriter {
  private LocalWriter() {}

  /** Checks cells as users give them, and writes them as files that are yet to be committed. */
  public static List<DataFile> stage(
      Storage storage, ArraySchema schema, Map<String, String> properties, Cells cells) {
    TileJob job = TileJob.write(schema, ArraySettings.of(properties).targetFileBytes());
    return job.run(storage, List.of(new Admission(schema).admit(cells)).iterator());
  }

  /** Adds cells to an array in one commit. */
  public static Snapshot append(ArrayLog log, Cells cells) {
    return write(log, log.latest(), cells, Change.of("WRITE"));
  }

  /** Commits cells as part of a change that was prepared on the base. They may bring new times. */
  public static Snapshot write(ArrayLog log, Snapshot base, Cells cells, Change change) {
    int time = Growth.timeAxis(base.schema());
    ArraySchema schema =
        time < 0
            ? base.schema()
            : TimeLabels.add(base, change, TimeLabels.distinct(List.of(cells.column(time))));
    change.add(stage(log.storage(), schema, base.properties(), cells));
    return TimeLabels.commit(log, base, change, Compactor.inMemory(log.storage()));
  }
}
