package io.github.ndarrayspark.connector.internal.maintain;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.access.Jobs;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.connector.internal.write.ArrayWriter;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import io.github.ndarrayspark.format.internal.write.Commits;
import io.github.ndarrayspark.format.internal.write.Deletion;
import io.github.ndarrayspark.format.internal.write.Found;
import io.github.ndarrayspark.format.internal.write.ReadSet;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * One attempt of a statement that reads an array in order to change it: what it read, removes and
 * writes, all in one commit.
 */
public final class Revision {
  private static final int ATTEMPTS = 50;
  private static final long LONGEST_PAUSE_MILLIS = 2000;

  private final ArrayRef array;
  private final Snapshot base;
  private final Change change;
  private final List<Found> removed = new ArrayList<>();

  private Revision(ArrayRef array, Snapshot base, String operation) {
    this.array = array;
    this.base = base;
    this.change = Change.of(operation);
  }

  /**
   * Prepares and commits a statement, from the start again whenever another commit overtakes it.
   */
  public static void run(ArrayView array, String operation, Consumer<Revision> statement) {
    for (int attempt = 1; ; attempt++) {
      Revision revision = new Revision(array.ref(), array.current(), operation);
      long start = System.nanoTime();
      try {
        Jobs.run(() -> revision.commit(statement));
        return;
      } catch (ArrayException e) {
        if (attempt == ATTEMPTS || e.code() != ArrayException.Code.COMMIT_CONFLICT) {
          throw e;
        }
      }
      // Rivals that wait for a few times what an attempt takes mostly miss each other.
      long pause =
          Math.min(
              (System.nanoTime() - start) * Math.min(attempt, 8),
              TimeUnit.MILLISECONDS.toNanos(LONGEST_PAUSE_MILLIS));
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(pause + 1));
    }
  }

  /** The snapshot that the attempt must read. */
  public Snapshot base() {
    return base;
  }

  public void reliesOn(ReadSet read) {
    change.unless(latest -> read.objection(array.log(), base, latest));
  }

  /** Removes cells that were found in the base. Reads at earlier times still see them. */
  public void remove(List<Found> cells) {
    removed.addAll(cells);
  }

  /** Writes rows as an append does. Call it at most once. */
  public void write(Dataset<Row> rows) {
    ArrayWriter.stage(array, base, rows, change);
  }

  private Snapshot commit(Consumer<Revision> statement) {
    try {
      statement.accept(this);
      Deletion.addTo(change, delete(Deletion.plan(base, removed)));
    } catch (Exception e) {
      Commits.discard(array.storage(), change.added());
      throw e;
    }
    return ArrayWriter.commit(array, base, change);
  }

  private List<Deletion.Outcome> delete(List<Deletion> tasks) {
    ArraySchema schema = base.schema();
    long targetBytes = ArraySettings.of(base.properties()).targetFileBytes();
    if (tasks.stream().allMatch(task -> task.isCheap() && task.file().cells() <= 1 << 20)) {
      TileFiles files = new TileFiles(array.storage(), schema);
      return tasks.stream().map(task -> task.run(files, targetBytes)).toList();
    }
    TaskStorage storage = array.forTasks();
    int slices = Math.min(tasks.size(), 4 * array.parallelism());
    return Transport.collect(
        Transport.parallelize(array.spark().sparkContext(), tasks, slices)
            .map(task -> task.run(storage.files(schema), targetBytes)));
  }
}
