package io.github.ndarrayspark.connector.internal.export;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.connector.internal.access.Writes;
import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.connector.internal.catalog.ArrayOptions;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.DataTypes;

/**
 * The data source through which Python's {@code store} hands over a dataset. Its rows are the files
 * of a Zarr store, by name and content. They gather in the array's folder, from where they are
 * imported in one commit.
 *
 * <p>The options {@code array} and {@code id} say where. With {@code then}, a write is the last: it
 * imports the store in that save mode, under the remaining options, or discards it.
 */
public final class StagingProvider implements DataSourceRegister, CreatableRelationProvider {
  private static final String DISCARD = "discard";

  @Override
  public String shortName() {
    return "ndarray_staging";
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> parameters,
      Dataset<Row> files) {
    Map<String, String> options = Writes.options(parameters);
    String array = options.remove("array");
    String id = options.remove("id");
    String then = options.remove("then");
    if (array == null || id == null || !id.matches("\\w+")) {
      throw SourceErrors.invalid(shortName() + " serves ndarray_spark.store. Call that instead.");
    }
    SparkSession spark = context.sparkSession();
    ArrayNames names = ArrayNames.of(spark);
    ArrayNames.Qualified name = names.forExisting(array);
    Optional<NamedArray> existing = names.find(name);
    ArrayRef ref =
        existing
            .map(NamedArray::ref)
            .orElseGet(() -> names.warehouse(name).folderOf(name.identifier()));
    String folder = "_staging-" + id;
    if (then == null) {
      put(files, ref.forTasks(), folder);
      return Writes.done(context, files);
    }
    try {
      if (!then.equals(DISCARD)) {
        spark
            .sql(
                statement(
                    name.sql(), ref.storage().resolve(folder), then, existing.isPresent(), options))
            .collectAsList();
      }
    } finally {
      ref.storage().deleteFolder(folder);
      if (ref.storage().list("").isEmpty()) {
        ref.storage().delete("");
      }
    }
    return Writes.done(context, files);
  }

  private static void put(Dataset<Row> files, TaskStorage storage, String folder) {
    Transport.collect(
        files
            .queryExecution()
            .toRdd()
            .toJavaRDD()
            .mapPartitions(
                part -> {
                  Storage target = storage.open();
                  part.forEachRemaining(
                      file -> target.replace(folder + "/" + file.getString(0), file.getBinary(1)));
                  return Collections.emptyIterator();
                }));
  }

  private static String statement(
      String name, String path, String mode, boolean exists, Map<String, String> options) {
    if (mode.equals("append") && exists) {
      return "SELECT NDARRAY_APPEND(%s, %s, map('variables', %s))"
          .formatted(literal(name), literal(path), literal(options.get("variables")));
    }
    Map<String, String> all = new TreeMap<>(options);
    all.put(ArrayOptions.IMPORT_FROM, path);
    return "%s %s USING ndarray OPTIONS (%s)"
        .formatted(
            mode.equals("overwrite") ? "CREATE OR REPLACE TABLE" : "CREATE TABLE",
            name,
            all.entrySet().stream()
                .map(each -> literal(each.getKey()) + " " + literal(each.getValue()))
                .collect(Collectors.joining(", ")));
  }

  private static String literal(String text) {
    return Literal.create(text, DataTypes.StringType).sql();
  }
}
