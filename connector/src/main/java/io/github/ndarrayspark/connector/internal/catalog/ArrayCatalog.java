package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.Caches;
import io.github.ndarrayspark.connector.internal.convert.Times;
import io.github.ndarrayspark.connector.internal.table.ReadOptions;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.catalyst.analysis.TableAlreadyExistsException;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.StagingTableCatalog;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCatalogCapability;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.types.StructType;

/** Loads, creates, replaces and alters arrays. A subclass keeps their names. */
@SuppressWarnings("deprecation") // Spark 3.5 requires the StructType forms; later ones call them.
public abstract class ArrayCatalog implements StagingTableCatalog {
  private volatile SparkSession session;

  /** Says whose catalog this is. Spark does not, and the active session may be another. */
  final void bind(SparkSession owner) {
    session = owner;
  }

  protected final SparkSession spark() {
    return session != null ? session : SparkSession.active();
  }

  /** The live array of this name. */
  public abstract Optional<NamedArray> find(Identifier name);

  /** The folder for a new array that is given no location. Refuses a name that cannot be used. */
  protected abstract String defaultFolder(Identifier name) throws NoSuchNamespaceException;

  /** Gives an array its name, or notes that the array of that name has changed. */
  protected abstract void register(Identifier name, NamedArray array, boolean hasOwnLocation);

  /** Whether the array lies where the catalog put it, rather than at a LOCATION of its own. */
  public abstract boolean manages(Identifier name, NamedArray array);

  /** The name as users write it. */
  protected abstract String fullName(Identifier name);

  protected final ArrayRef ref(Identifier name, String folder) {
    return ArrayRef.of(spark(), fullName(name), folder);
  }

  @Override
  public Set<TableCatalogCapability> capabilities() {
    return Set.of(TableCatalogCapability.SUPPORT_COLUMN_DEFAULT_VALUE);
  }

  @Override
  public boolean tableExists(Identifier name) {
    return find(name).isPresent();
  }

  @Override
  public NamedArray loadTable(Identifier name) throws NoSuchTableException {
    return find(name).orElseThrow(() -> new NoSuchTableException(name));
  }

  @Override
  public Table loadTable(Identifier name, long micros) throws NoSuchTableException {
    return loadTable(name).asOf(ReadTime.LATEST.withSystemMillis(Times.millisOfMicros(micros)));
  }

  @Override
  public Table loadTable(Identifier name, String version) throws NoSuchTableException {
    NamedArray array = loadTable(name);
    return array.asOf(
        ReadTime.LATEST.withSystemMillis(ReadOptions.systemTimeOf(array.ref(), version)));
  }

  @Override
  public Table createTable(
      Identifier name, StructType columns, Transform[] partitions, Map<String, String> properties)
      throws TableAlreadyExistsException, NoSuchNamespaceException {
    StagedTable staged = stageCreate(name, columns, partitions, properties);
    ArrayOptions options = ArrayOptions.ofProperties(properties);
    Optional<NamedArray> there =
        location(properties).flatMap(folder -> NamedArray.find(ref(name, folder)));
    if (there.isPresent() && options.get(ArrayOptions.IMPORT_FROM).isEmpty()) {
      there.get().checkIs(columns, options);
      register(name, there.get(), true);
    } else {
      staged.commitStagedChanges();
    }
    return find(name).orElse(null);
  }

  @Override
  public StagedTable stageCreate(
      Identifier name, StructType columns, Transform[] partitions, Map<String, String> properties)
      throws TableAlreadyExistsException, NoSuchNamespaceException {
    if (tableExists(name)) {
      throw new TableAlreadyExistsException(name);
    }
    return stage(name, columns, partitions, properties, Optional.empty(), false);
  }

  @Override
  public StagedTable stageReplace(
      Identifier name, StructType columns, Transform[] partitions, Map<String, String> properties)
      throws NoSuchNamespaceException, NoSuchTableException {
    return stage(name, columns, partitions, properties, Optional.of(loadTable(name)), true);
  }

  @Override
  public StagedTable stageCreateOrReplace(
      Identifier name, StructType columns, Transform[] partitions, Map<String, String> properties)
      throws NoSuchNamespaceException {
    return stage(name, columns, partitions, properties, find(name), true);
  }

  @Override
  public Table alterTable(Identifier name, TableChange... changes) throws NoSuchTableException {
    NamedArray array = loadTable(name);
    NamedArray altered =
        new NamedArray(
            array.ref(),
            array
                .ref()
                .log()
                .commit(
                    array.snapshot(),
                    Alterations.toChange(array.ref().storage().configuration(), changes)));
    register(name, altered, false);
    Caches.refresh(array.ref());
    return altered;
  }

  @Override
  public void renameTable(Identifier from, Identifier to) {
    throw new ArrayException(
        ArrayException.Code.UNSUPPORTED,
        "Cannot rename %s through this catalog. Copy it with CREATE ARRAY ... AS SELECT."
            .formatted(fullName(from)));
  }

  private StagedTable stage(
      Identifier name,
      StructType columns,
      Transform[] partitions,
      Map<String, String> properties,
      Optional<NamedArray> existing,
      boolean replaces)
      throws NoSuchNamespaceException {
    checkPlain(name, partitions, properties);
    Optional<ArrayRef> located = location(properties).map(folder -> ref(name, folder));
    if (existing.isPresent()
        && located.isPresent()
        && !located.get().storage().location().equals(existing.get().location())) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "Array %s is at %s, and REPLACE cannot move it. Leave LOCATION out, or DROP the array first."
              .formatted(fullName(name), existing.get().location()));
    }
    ArrayRef own = existing.isPresent() ? existing.get().ref() : ref(name, defaultFolder(name));
    ArrayRef target = located.orElse(own);
    boolean elsewhere = existing.isEmpty() && located.isPresent();
    return new StagedArray(
        target,
        columns,
        ArrayOptions.ofProperties(properties),
        array -> register(name, new NamedArray(target, array.commit(target, replaces)), elsewhere));
  }

  private void checkPlain(Identifier name, Transform[] partitions, Map<String, String> properties) {
    if (partitions.length > 0) {
      throw ArrayOptions.notPartitioned();
    }
    String provider = properties.getOrDefault(PROP_PROVIDER, NamedArray.PROVIDER);
    if (!NamedArray.isProvider(provider)) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "Cannot make %s a %s table: catalog %s holds only arrays. Use the format ndarray, or another catalog."
              .formatted(fullName(name), provider, name()));
    }
  }

  private static Optional<String> location(Map<String, String> properties) {
    return Optional.ofNullable(properties.get(PROP_LOCATION));
  }
}
