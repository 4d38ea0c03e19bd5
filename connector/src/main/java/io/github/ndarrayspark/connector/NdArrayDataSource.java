package io.github.ndarrayspark.connector;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.catalog.ArrayOptions;
import io.github.ndarrayspark.connector.internal.catalog.ArrayStandIn;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.PathWrites;
import io.github.ndarrayspark.connector.internal.stream.ArraySink;
import io.github.ndarrayspark.connector.internal.stream.CommitSource;
import io.github.ndarrayspark.connector.internal.stream.SinkProviderShim;
import io.github.ndarrayspark.connector.internal.stream.StreamOptions;
import io.github.ndarrayspark.format.ArrayException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.execution.streaming.Source;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.sources.SchemaRelationProvider;
import org.apache.spark.sql.sources.StreamSourceProvider;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;
import scala.Tuple2;

/**
 * The data source {@code ndarray}: reads, writes and streams the array at a path.
 *
 * <p>Batch reads are DataSource V2. Saves and streams take Spark's V1 entry points, the only ones
 * that hand over a whole DataFrame and every save mode.
 */
public final class NdArrayDataSource
    implements DataSourceRegister,
        TableProvider,
        CreatableRelationProvider,
        RelationProvider,
        SchemaRelationProvider,
        SinkProviderShim,
        StreamSourceProvider {
  /** Spark asks one instance for the schema and then the table, which need only one look. */
  private NamedArray inferred;

  @Override
  public String shortName() {
    return NamedArray.PROVIDER;
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  /** Every type passes here, so that the write can say which it cannot store and what to do. */
  @SuppressWarnings("MissingOverride") // Spark 3.5 has no such method.
  public boolean supportsDataType(DataType type) {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = NamedArray.open(ref(SparkSession.active(), options));
    return inferred.schema();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    Optional<NamedArray> array = Optional.ofNullable(inferred);
    inferred = null;
    return array
        .or(
            () ->
                NamedArray.find(ref(SparkSession.active(), new CaseInsensitiveStringMap(options))))
        .map(Table.class::cast)
        .orElse(new Absent(schema));
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> parameters,
      Dataset<Row> rows) {
    CaseInsensitiveStringMap options = toJava(parameters);
    ArrayRef array = ref(context.sparkSession(), options);
    PathWrites.save(array, mode, ArrayOptions.ofWrite(options), rows);
    NamedArray saved = NamedArray.open(array);

    return new ArrayStandIn(context, array, saved.schema());
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> parameters) {
    NamedArray array = NamedArray.open(ref(context.sparkSession(), toJava(parameters)));
    return new ArrayStandIn(context, array.ref(), array.schema());
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      scala.collection.immutable.Map<String, String> parameters,
      StructType schema) {
    return new ArrayStandIn(
        context, NamedArray.open(ref(context.sparkSession(), toJava(parameters))).ref(), schema);
  }

  @Override
  public Sink createSink(
      SQLContext context,
      scala.collection.immutable.Map<String, String> parameters,
      boolean partitioned,
      OutputMode mode) {
    if (partitioned) {
      throw ArrayOptions.notPartitioned();
    }
    CaseInsensitiveStringMap options = toJava(parameters);
    return new ArraySink(
        ref(context.sparkSession(), options),
        ArrayOptions.ofWrite(options),
        mode.equals(OutputMode.Complete()));
  }

  @Override
  public Tuple2<String, StructType> sourceSchema(
      SQLContext context,
      Option<StructType> schema,
      String provider,
      scala.collection.immutable.Map<String, String> parameters) {
    CaseInsensitiveStringMap options = toJava(parameters);
    return new Tuple2<>(
        shortName(),
        StreamOptions.of(options).schemaOf(NamedArray.open(ref(context.sparkSession(), options))));
  }

  @Override
  public Source createSource(
      SQLContext context,
      String metadataPath,
      Option<StructType> schema,
      String provider,
      scala.collection.immutable.Map<String, String> parameters) {
    CaseInsensitiveStringMap options = toJava(parameters);
    SparkSession spark = context.sparkSession();
    return new CommitSource(spark, NamedArray.open(ref(spark, options)), StreamOptions.of(options));
  }

  private static ArrayRef ref(SparkSession spark, CaseInsensitiveStringMap options) {
    String path = options.get("path");
    if (path == null || path.isBlank()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "The format ndarray needs one folder. Give it to load, save or start, or use a table's name.");
    }
    return ArrayRef.of(spark, path, path);
  }

  private static CaseInsensitiveStringMap toJava(
      scala.collection.immutable.Map<String, String> parameters) {
    Map<String, String> options = new HashMap<>();
    parameters.foreach(entry -> options.put(entry._1(), entry._2()));
    return new CaseInsensitiveStringMap(options);
  }

  /** A path without an array. It can do nothing, so Spark turns to the V1 entry points. */
  @SuppressWarnings("deprecation") // schema() is abstract in Spark 3.5.
  private record Absent(StructType schema) implements Table {
    @Override
    public String name() {
      return "an ndarray table whose folder holds no array";
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of();
    }
  }
}
