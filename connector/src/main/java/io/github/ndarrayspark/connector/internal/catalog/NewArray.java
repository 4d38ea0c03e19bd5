package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.source.FileImport;
import io.github.ndarrayspark.connector.internal.write.ArrayWriter;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * An array that is yet to be committed: its definition and, perhaps, its first cells.
 *
 * @param rows matched to the schema by name
 */
public record NewArray(
    ArraySchema schema, Map<String, String> settings, Optional<Dataset<Row>> rows) {
  public NewArray {
    for (Dimension dimension : schema.dimensions()) {
      if (!Schemas.ordersAsStored(dimension.field()) && !schema.allowsDuplicates()) {
        throw new ArrayException(
            ArrayException.Code.INVALID_SCHEMA,
            ("Dimension `%s` has a collation, but coordinates are told apart by their bytes. Make it a plain"
                    + " STRING, of lower(...) if case must not count, or set duplicates = 'allow'.")
                .formatted(dimension.field().name()));
      }
    }
  }

  /** An array of the given columns with no cells, or else the one that a file holds. */
  static NewArray declared(SparkSession spark, StructType columns, ArrayOptions options) {

    Optional<String> file = options.get(ArrayOptions.IMPORT_FROM);
    if (file.isPresent() && columns.isEmpty()) {
      return imported(spark, file.get(), options);
    }
    ArraySchema schema = options.schemaOf(columns);
    List<String> order = schema.fields().stream().map(Field::name).toList();
    // INSERT goes by position, so moving or dropping a column here would misplace values there.
    if (!order.equals(List.of(columns.fieldNames()))) {
      throw new ArrayException(
          ArrayException.Code.INVALID_SCHEMA,
          "An array's columns are its dimensions, then its attributes; valid times are not declared. Declare them as %s."
              .formatted(order));
    }
    return new NewArray(schema, options.settings(), Optional.empty());
  }

  /** An array that holds these rows. */
  public static NewArray of(Dataset<Row> rows, ArrayOptions options) {
    Map<String, String> settings = options.settings();
    if (options.get(ArrayOptions.DIMENSIONS).filter(ArrayOptions.OF_QUERY::equals).isPresent()) {
      return new NewArray(options.appliedTo(QuerySchema.of(rows)), settings, Optional.of(rows));
    }
    Optional<StructType> declared = options.get(ArrayOptions.COLUMNS).map(StructType::fromDDL);
    if (declared.isEmpty()) {
      return new NewArray(
          options.schemaOf(rows.schema().asNullable()), settings, Optional.of(rows));
    }
    Dataset<Row> named = DeclaredColumns.name(rows, declared.get());
    ArraySchema schema =
        options.schemaOf(DeclaredColumns.withOthers(declared.get(), named.schema().asNullable()));
    // Where attributes are declared they are all there are, and the write refuses other columns.
    if (declared.get().size() > schema.rank()) {
      schema = options.schemaOf(declared.get());
    }
    return new NewArray(schema, settings, Optional.of(named));
  }

  /** The file's own dimensions hold, unless the options name other keys. */
  private static NewArray imported(SparkSession spark, String path, ArrayOptions all) {
    FileImport file = FileImport.open(spark, path, all.only(FileImport::isReadOption));
    ArrayOptions options =
        all.without(key -> FileImport.isReadOption(key) || key.equals(ArrayOptions.IMPORT_FROM));
    return options.namesKeys() || options.get(ArrayOptions.COLUMNS).isPresent()
        ? of(file.rows(), options)
        : new NewArray(
            options.appliedTo(file.schema()), options.settings(), Optional.of(file.rows()));
  }

  public NewArray withoutRows() {
    return new NewArray(schema, settings, Optional.empty());
  }

  /**
   * Writes the cells and commits them with the definition, as one step.
   *
   * @param replaces whether to replace a live array; a dropped one is always replaced
   */
  public Snapshot commit(ArrayRef array, boolean replaces) {
    Snapshot base = array.log().find().orElse(null);
    boolean live = base != null && !base.isDropped();
    if (live && !replaces) {
      throw new ArrayException(
          ArrayException.Code.ALREADY_EXISTS,
          "There is already an array at %s. Append to it, replace it or choose another place."
              .formatted(array.storage().location()));
    }
    if (base == null) {
      checkHoldsNothingElse(array.storage());
    }
    Change change = Change.of(live ? "REPLACE" : "CREATE").replace(schema, settings);
    if (base != null && !live) {
      change.undrop();
    }
    rows.ifPresent(cells -> change.add(ArrayWriter.stage(array, schema, settings, cells)));
    return ArrayWriter.commit(array, base, change);
  }

  /** An array cleans its folder of files that no commit names, so it must not adopt any. */
  private static void checkHoldsNothingElse(Storage storage) {
    Stream.concat(
            storage.list("").stream().filter(file -> !file.name().matches("[_.].*|" + Vacuum.DATA)),
            storage.list(Vacuum.DATA).stream()
                .filter(file -> !file.name().matches(".*[0-9a-f]{8}-[0-9a-f]{4}-.*")))
        .findFirst()
        .ifPresent(
            file -> {
              throw new ArrayException(
                  ArrayException.Code.ALREADY_EXISTS,
                  "Cannot make an array in %s, which holds other files, such as %s. Choose an empty folder."
                      .formatted(storage.location(), file.path()));
            });
  }
}
