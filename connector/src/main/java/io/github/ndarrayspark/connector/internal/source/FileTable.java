package io.github.ndarrayspark.connector.internal.source;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.interchange.internal.Sources;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Files of another array format as a read-only table, one row a cell. */
public final class FileTable implements SupportsRead {

  private final SparkSession spark;
  private final Configuration conf;
  private final String path;
  private final ArraySource source;
  private final ArraySchema schema;

  private FileTable(SparkSession spark, Configuration conf, String path, ArraySource source) {
    this.spark = spark;
    this.conf = conf;
    this.path = path;
    this.source = source;
    this.schema =
        ArraySchema.array(
            source.schema().dimensions().stream().map(FileTable::forSpark).toList(),
            source.schema().attributes().stream().map(FileTable::forSpark).toList());
  }

  static FileTable open(SparkSession spark, CaseInsensitiveStringMap options) {
    String path = options.get("path");
    if (path == null) {
      throw SourceErrors.invalid(
          FileProvider.NAME + " needs one path. Give a file, a folder or a glob.");
    }
    Configuration conf = hadoopConf(spark, options);
    return new FileTable(spark, conf, path, Sources.open(conf, path, SourceOptions.of(options)));
  }

  static Configuration hadoopConf(SparkSession spark, CaseInsensitiveStringMap options) {
    Configuration conf = spark.sessionState().newHadoopConf();
    options.asCaseSensitiveMap().forEach(conf::set);
    return conf;
  }

  public ArraySchema arraySchema() {
    return schema;
  }

  @Override
  public String name() {
    return path;
  }

  @Override
  @SuppressWarnings("deprecation") // Spark derives the newer columns() from it.
  public StructType schema() {
    return Schemas.toStruct(schema);
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new FileScan(
        JavaSparkContext.fromSparkContext(spark.sparkContext()), conf, source, schema);
  }

  private static Dimension forSpark(Dimension dimension) {
    Field field = forSpark(dimension.field());
    if (dimension instanceof Dimension.Labelled axis) {
      return new Dimension.Labelled(field, axis.labels(), axis.extent());
    }
    Dimension.Discrete axis = (Dimension.Discrete) dimension;
    return new Dimension.Integral(field, axis.first(), axis.last(), axis.extent());
  }

  /** Makes attributes such as long_name the column's metadata, which follows it through queries. */
  private static Field forSpark(Field field) {
    MetadataBuilder metadata = new MetadataBuilder();
    field.metadata().forEach(metadata::putString);
    return Schemas.toField(
        new StructField(
            field.name(), Schemas.toSpark(field.type()), field.nullable(), metadata.build()));
  }
}
