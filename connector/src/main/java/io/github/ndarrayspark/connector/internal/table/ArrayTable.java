package io.github.ndarrayspark.connector.internal.table;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.access.QueryVersions;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.maintain.Deleter;
import io.github.ndarrayspark.connector.internal.read.MetadataField;
import io.github.ndarrayspark.connector.internal.read.Pushdown;
import io.github.ndarrayspark.connector.internal.write.ArrayWrite;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.AttributeChanges;
import io.github.ndarrayspark.format.internal.schema.Field;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.connector.catalog.SupportsDeleteV2;
import org.apache.spark.sql.connector.catalog.SupportsMetadataColumns;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * An array as a Spark table, one row a cell. Each query reads the latest commit, so a view or a
 * DataFrame follows later writes.
 */
public class ArrayTable
    implements ArrayView, SupportsRead, SupportsWrite, SupportsDeleteV2, SupportsMetadataColumns {
  /**
   * A table loaded this recently belongs to the query at hand, and need not ask the store again.
   */
  private static final long FRESH_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final ArrayRef ref;
  private final Snapshot snapshot;
  private final ReadTime time;
  private final boolean showsValidTimes;
  private final boolean pinned;
  private final Map<String, Integer> levels;
  private final long loadedAt;

  public ArrayTable(ArrayRef ref, Snapshot snapshot) {
    this(ref, snapshot, ReadTime.LATEST, false, false, Map.of(), System.nanoTime());
  }

  private ArrayTable(
      ArrayRef ref,
      Snapshot snapshot,
      ReadTime time,
      boolean showsValidTimes,
      boolean pinned,
      Map<String, Integer> levels,
      long loadedAt) {
    this.ref = ref;
    this.snapshot = snapshot;
    this.time = time;
    this.showsValidTimes = showsValidTimes;
    this.pinned = pinned;
    this.levels = levels;
    this.loadedAt = loadedAt;
  }

  public final ArrayTable asOf(ReadTime other) {
    return new ArrayTable(ref, snapshot, other, showsValidTimes, pinned, levels, loadedAt);
  }

  /** The same table with the valid times as its last two columns, for a write that names them. */
  public final ArrayTable withValidTimeColumns() {
    return new ArrayTable(ref, snapshot, time, true, pinned, levels, loadedAt);
  }

  /** The same table, with the arrays of some columns cut to their first items. */
  public final ArrayTable withLevels(Map<String, Integer> counts) {
    return new ArrayTable(
        ref, snapshot, time, showsValidTimes, pinned, Map.copyOf(counts), loadedAt);
  }

  /** The table of exactly this snapshot's files. */
  public final ArrayTable pinnedTo(Snapshot other) {
    return new ArrayTable(ref, other, time, showsValidTimes, true, levels, loadedAt);
  }

  @Override
  public final ArrayRef ref() {
    return ref;
  }

  @Override
  public final Snapshot snapshot() {
    return snapshot;
  }

  @Override
  public final ReadTime time() {
    return time;
  }

  @Override
  public final Snapshot current() {
    if (pinned) {
      return snapshot;
    }
    Snapshot latest = QueryVersions.of(ref, this::latest);
    if (latest.isDropped()
        || !latest.id().equals(snapshot.id())
        || latest.definedIn() != snapshot.definedIn()) {
      throw new ArrayException(
          ArrayException.Code.NOT_FOUND,
          "Array `%s` was dropped or replaced after this query was made. Make the query, view or DataFrame again."
              .formatted(ref));
    }
    if (latest.version() > snapshot.version()
        && !AttributeChanges.keepsAll(snapshot.schema(), latest.schema())) {
      throw new ArrayException(
          ArrayException.Code.NOT_FOUND,
          "An attribute of `%s` was renamed or dropped after this query was made. Make the query, view or DataFrame again."
              .formatted(ref));
    }
    return latest;
  }

  @Override
  public String name() {
    return ref.name();
  }

  @Override
  @SuppressWarnings("deprecation") // Spark derives the newer columns() from it.
  public final StructType schema() {
    StructType columns = Schemas.toStruct(snapshot.schema());
    return showsValidTimes
        ? columns
            .add(ArraySchema.VALID_FROM, DataTypes.TimestampType)
            .add(ArraySchema.VALID_TO, DataTypes.TimestampType)
        : columns;
  }

  @Override
  public final MetadataColumn[] metadataColumns() {
    return MetadataField.of(snapshot.schema()).stream()
        .map(MetadataField::describe)
        .toArray(MetadataColumn[]::new);
  }

  @Override
  public Map<String, String> properties() {
    return snapshot.properties();
  }

  /** Writes go through the V1 interface, the only one that lets a source shuffle in its own way. */
  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(
        TableCapability.BATCH_READ, TableCapability.V1_BATCH_WRITE, TableCapability.TRUNCATE);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new ArrayScanBuilder(
        ref, current(), ReadOptions.apply(options, ref, time), schema(), levels);
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    refuseThePast();
    return new ArrayWrite(this, false);
  }

  @Override
  public final boolean canDeleteWhere(Predicate[] predicates) {
    return conditions().push(predicates).length == 0;
  }

  @Override
  public final void deleteWhere(Predicate[] predicates) {
    refuseThePast();
    Pushdown conditions = conditions();
    conditions.push(predicates);
    Deleter.deleteWhere(this, conditions.filter());
  }

  /** Equal tables share Spark's cached data, and a write to one refreshes it. */
  @Override
  public final boolean equals(Object other) {
    return other instanceof ArrayTable table && identity().equals(table.identity());
  }

  @Override
  public final int hashCode() {
    return identity().hashCode();
  }

  @Override
  public String toString() {
    return name();
  }

  private Snapshot latest() {
    ArrayLog log = ref.log();
    boolean fresh = !ref.storage().isLocal() && System.nanoTime() - loadedAt < FRESH_NANOS;
    return fresh ? log.cached().orElseGet(log::latest) : log.latest();
  }

  /** It has the columns' names, which Spark leaves out when it compares plans. */
  private List<Object> identity() {
    return List.of(
        ref,
        snapshot.id(),
        snapshot.definedIn(),
        snapshot.schema().fields().stream().map(Field::name).toList(),
        time,
        levels,
        pinned ? snapshot.version() : -1L);
  }

  private Pushdown conditions() {
    return new Pushdown(snapshot.schema(), snapshot.schema().columnCount());
  }

  /** Refuses a change to a table that was read, with these options, as of some time. */
  public final void refuseThePast(CaseInsensitiveStringMap options) {
    asOf(ReadOptions.apply(options, ref, time)).refuseThePast();
  }

  private void refuseThePast() {
    if (!time.equals(ReadTime.LATEST)) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "Cannot change `%s` as of another time. Leave out AS OF.".formatted(ref));
    }
  }
}
