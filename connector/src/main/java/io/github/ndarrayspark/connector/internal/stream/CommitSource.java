package io.github.ndarrayspark.connector.internal.stream;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.Frames;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Interrupts;
import io.github.ndarrayspark.format.internal.log.Commit;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.read.streaming.ReadLimit;
import org.apache.spark.sql.connector.read.streaming.SupportsTriggerAvailableNow;
import org.apache.spark.sql.execution.streaming.Offset;
import org.apache.spark.sql.execution.streaming.Source;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * Follows an array's commits: first its cells as they are, then every cell that is written.
 *
 * <p>A batch is the cells whose system time lies between two commits', taken from the latest files.
 * Compaction keeps those times, so it neither repeats a cell nor takes a file from a slow stream.
 */
public final class CommitSource implements Source, SupportsTriggerAvailableNow {
  private static final Set<String> DELETING =
      Set.of("DELETE", "UPDATE", "MERGE", "REPLACE WHERE", "RESTORE", "OVERWRITE");

  private final SparkSession spark;
  private final ArrayRef array;
  private final StreamOptions options;
  private final StructType schema;
  private long lastVersion = Long.MAX_VALUE;

  public CommitSource(SparkSession spark, NamedArray array, StreamOptions options) {
    this.spark = spark;
    this.array = array.ref();
    this.options = options;
    this.schema = options.schemaOf(array);
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public void prepareForTriggerAvailableNow() {
    lastVersion = latest().version();
  }

  @Override
  public Option<Offset> getOffset() {
    throw new UnsupportedOperationException("Spark calls latestOffset on a source that has it");
  }

  @Override
  public org.apache.spark.sql.connector.read.streaming.Offset latestOffset(
      org.apache.spark.sql.connector.read.streaming.Offset start, ReadLimit limit) {
    Snapshot latest = latest();
    long newest = Math.min(latest.version(), lastVersion);
    if (start != null) {
      StreamOffset from = check(StreamOffset.of(start), latest);
      return newest <= from.version()
          ? start
          : at(latest, advance(from.version(), newest, limit), StreamOffset.FROM_SNAPSHOT);
    }
    OptionalLong first = options.firstVersion(newest);
    if (first.isEmpty()) {
      return at(latest, newest, StreamOffset.FROM_SNAPSHOT);
    }
    long before = Math.max(first.getAsLong() - 1, -1);
    if (before + 1 < latest.definedIn()) {
      throw new ArrayException(
          ArrayException.Code.HISTORY_PURGED,
          "Array %s was replaced in version %d. Give a starting_version from that on."
              .formatted(array.name(), latest.definedIn()));
    }
    return at(latest, advance(before, newest, limit), before < 0 ? 0 : commit(before).systemTime());
  }

  @Override
  public ReadLimit getDefaultReadLimit() {
    return ReadLimit.maxFiles((int) Math.min(options.maxCommitsPerTrigger(), Integer.MAX_VALUE));
  }

  @Override
  public Dataset<Row> getBatch(Option<Offset> start, Offset end) {
    Snapshot latest = latest();
    StreamOffset to = check(StreamOffset.of(end), latest);
    Optional<StreamOffset> from =
        start.isDefined() ? Optional.of(StreamOffset.of(start.get())) : Optional.empty();
    long after = from.map(StreamOffset::time).orElse(to.startTime());

    if (after != StreamOffset.FROM_SNAPSHOT) {
      return Frames.rowsOf(read(new WrittenCells(array, latest, schema, after, to.time())), true);
    }
    ArrayTable cells =
        new ArrayTable(array, latest)
            .pinnedTo(withoutHorizon(latest))
            .asOf(ReadTime.LATEST.withSystemMillis(to.time()));
    String[] columns =
        Arrays.stream(schema.fieldNames())
            .map(name -> "`" + name.replace("`", "``") + "`")
            .toArray(String[]::new);
    return Frames.rowsOf(read(cells).selectExpr(columns), true);
  }

  @Override
  public void stop() {}

  @Override
  public String toString() {
    return "ndarray " + array.name();
  }

  private Snapshot latest() {
    return stoppably(() -> NamedArray.open(array).snapshot());
  }

  private Commit commit(long version) {
    return stoppably(() -> array.log().read(version));
  }

  private static <T> T stoppably(Supplier<T> request) {
    try {
      return request.get();
    } catch (ArrayException e) {
      throw Interrupts.unmask(e);
    }
  }

  /** The last version of the batch that follows {@code done}. Trigger.Once lifts the limit. */
  private long advance(long done, long newest, ReadLimit limit) {
    long last =
        limit.equals(ReadLimit.allAvailable())
            ? newest
            : done + Math.min(newest - done, options.maxCommitsPerTrigger());
    if (options.failOnDelete()) {
      LongStream.rangeClosed(done + 1, last).mapToObj(this::commit).forEach(this::refuseDelete);
    }
    return last;
  }

  private StreamOffset at(Snapshot latest, long version, long startTime) {
    long time = version == latest.version() ? latest.systemTime() : commit(version).systemTime();
    return new StreamOffset(latest.id().toString(), version, time, startTime);
  }

  private StreamOffset check(StreamOffset progress, Snapshot latest) {
    if (!progress.array().equals(latest.id().toString())
        || progress.version() < latest.definedIn()) {
      throw new ArrayException(
          ArrayException.Code.HISTORY_PURGED,
          "Array %s was replaced after this stream read version %d. Start again with a new checkpointLocation."
              .formatted(array.name(), progress.version()));
    }
    return progress;
  }

  private void refuseDelete(Commit commit) {
    if (DELETING.contains(commit.operation()) && commit.cellsRemoved() > 0) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "Version %d of array %s removed cells, which a stream cannot pass on. Restart without fail_on_delete to go past it."
              .formatted(commit.version(), array.name()));
    }
  }

  /**
   * Spark asks for the first batch again on a restart, perhaps after a purge. What that took has
   * been deleted, or replaced by cells that later batches bring, so the stream can go on.
   */
  private static Snapshot withoutHorizon(Snapshot latest) {
    return latest.withoutHorizon();
  }

  private Dataset<Row> read(Table table) {
    return Frames.of(spark, Relations.of(table));
  }
}
