package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogStorageFormat;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.catalog.V2TableWithV1Fallback;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.execution.datasources.DataSource;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** An array as catalogs and the data source give it out: it shows its options, and it streams. */
public final class NamedArray extends ArrayTable implements V2TableWithV1Fallback {
  public static final String PROVIDER = "ndarray";

  /** Set by the extension, whose analyzer rule then checks the columns of every write. */
  public static final String ANALYZER_CHECKS_WRITES = "spark.ndarray.internal.analyzerChecksWrites";

  private final boolean acceptsAnySchema;

  NamedArray(ArrayRef ref, Snapshot snapshot) {
    this(ref, snapshot, ref.spark().sessionState().conf().contains(ANALYZER_CHECKS_WRITES));
  }

  private NamedArray(ArrayRef ref, Snapshot snapshot, boolean acceptsAnySchema) {
    super(ref, snapshot);
    this.acceptsAnySchema = acceptsAnySchema;
  }

  /** The array in a folder, unless there is none or it is dropped. */
  public static Optional<NamedArray> find(ArrayRef ref) {
    return ref.log()
        .find()
        .filter(snapshot -> !snapshot.isDropped())
        .map(snapshot -> new NamedArray(ref, snapshot));
  }

  /** The array in a folder, or an error that says why there is none. */
  public static NamedArray open(ArrayRef ref) {
    return find(ref).orElseThrow(() -> notFound(ref));
  }

  public static ArrayException notFound(ArrayRef ref) {
    boolean canUndrop =
        ref.log().find().filter(dropped -> !Drops.isPastWindow(ref.log(), dropped)).isPresent();
    return new ArrayException(
        ArrayException.Code.NOT_FOUND,
        canUndrop
            ? "Array %s is dropped. UNDROP ARRAY brings it back.".formatted(ref.name())
            : "There is no array %s. Check the name with SHOW ARRAYS, or create it."
                .formatted(ref.name()));
  }

  public static boolean isProvider(String provider) {
    return provider.equalsIgnoreCase(PROVIDER)
        || provider.equals("io.github.ndarrayspark.connector.NdArrayDataSource");
  }

  public String location() {
    return ref().storage().location();
  }

  /** The same array, for Spark to check a write's columns against. */
  public NamedArray withFixedSchema() {
    return new NamedArray(ref(), snapshot(), false);
  }

  /** Spark would refuse a write that names valid times before the analyzer rule could see it. */
  @Override
  public Set<TableCapability> capabilities() {
    Set<TableCapability> capabilities = new HashSet<>(super.capabilities());
    if (acceptsAnySchema) {
      capabilities.add(TableCapability.ACCEPT_ANY_SCHEMA);
    }
    return capabilities;
  }

  @Override
  public Map<String, String> properties() {
    Map<String, String> properties = ArrayOptions.layoutOf(snapshot().schema());
    properties.putAll(snapshot().properties());
    properties.putAll(EncodingOptions.of(snapshot().schema()));
    properties.putAll(Facts.of(snapshot()));
    properties.put(TableCatalog.PROP_PROVIDER, PROVIDER);
    properties.put(TableCatalog.PROP_LOCATION, location());
    return properties;
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    ArrayOptions.ofWrite(info.options()).checkAgreeWith(name(), snapshot());
    return super.newWriteBuilder(info);
  }

  /** Sends streams to the data source's sink and source. Spark looks this name up after a batch. */
  @Override
  public CatalogTable v1Table() {
    String[] parts = name().split("\\.", -1);
    return catalogTable(
        parts.length == 3 && !name().contains("/")
            ? new TableIdentifier(parts[2], Option.apply(parts[1]), Option.apply(parts[0]))
            : new TableIdentifier(location(), Option.apply(PROVIDER)),
        true);
  }

  CatalogTable catalogTable(TableIdentifier name, boolean external) {
    CatalogStorageFormat storage =
        DataSource.buildStorageFormatFromOptions(
            new scala.collection.immutable.Map.Map1<>("path", location()));
    return CaseClasses.create(
        CatalogTable.class,
        name,
        external ? CatalogTableType.EXTERNAL() : CatalogTableType.MANAGED(),
        storage,
        schema(),
        Option.apply(PROVIDER));
  }

  /** Refuses to give this array a name whose columns or options describe another. */
  void checkIs(StructType columns, ArrayOptions options) {
    if (!columns.isEmpty() && !DataType.equalsIgnoreCaseAndNullability(columns, schema())) {
      throw new ArrayException(
          ArrayException.Code.ALREADY_EXISTS,
          "There is already an array at %s, with the columns %s. Leave the columns out to use it, or replace it."
              .formatted(location(), schema().toDDL()));
    }
    options.checkAgreeWith(location(), snapshot());
  }
}
