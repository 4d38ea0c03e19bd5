package io.github.ndarrayspark.connector.internal.source;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.dense.DenseSource;
import io.github.ndarrayspark.connector.internal.read.Pushdown;
import io.github.ndarrayspark.connector.internal.read.ScanMetrics;
import io.github.ndarrayspark.format.internal.dense.Block;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Reads the variables that a query names, in the chunks that its conditions on dimensions reach.
 */
final class FileScan implements SupportsPushDownV2Filters, SupportsPushDownRequiredColumns {
  private final JavaSparkContext cluster;
  private final Configuration conf;
  private final ArraySource source;
  private final ArraySchema schema;
  private final Pushdown pushdown;
  private StructType fields;

  private record Size(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

  FileScan(JavaSparkContext cluster, Configuration conf, ArraySource source, ArraySchema schema) {
    this.cluster = cluster;
    this.conf = conf;
    this.source = source;
    this.schema = schema;
    this.pushdown = new Pushdown(schema, schema.rank());
    this.fields = Schemas.toStruct(schema);
  }

  /** Conditions only prune, so Spark still checks them all. */
  @Override
  public Predicate[] pushPredicates(Predicate[] predicates) {
    pushdown.push(predicates);
    return predicates;
  }

  @Override
  public Predicate[] pushedPredicates() {
    return pushdown.taken();
  }

  @Override
  public void pruneColumns(StructType required) {
    fields = required;
  }

  @Override
  public Scan build() {
    return new Planned();
  }

  private final class Planned implements Batch, SupportsReportStatistics, DenseSource {
    private final Filter filter = pushdown.filter();
    private final List<SourceSplit> splits = source.splits(filter, cluster.defaultParallelism());

    @Override
    public StructType readSchema() {
      return fields;
    }

    @Override
    public String description() {
      return pushdown.describe();
    }

    @Override
    public Statistics estimateStatistics() {
      long rows = splits.stream().mapToLong(SourceSplit::cells).sum();
      double bytes = (double) rows * (Long.BYTES + fields.defaultSize());
      return new Size(OptionalLong.of((long) Math.max(1, bytes)), OptionalLong.of(rows));
    }

    @Override
    public ArraySchema grid() {
      return ArraySchema.array(
          schema.dimensions(), Arrays.stream(attributes()).mapToObj(schema::field).toList());
    }

    @Override
    public Optional<JavaRDD<List<Block>>> blocks(Borders borders) {
      int[] attributes = attributes();
      return filter == Filter.Constant.ALL && fields.size() == schema.rank() + attributes.length
          ? FileBlocks.of(cluster, conf, source, attributes, borders)
          : Optional.empty();
    }

    private int[] attributes() {
      return Stream.of(fields.fieldNames())
          .mapToInt(schema::column)
          .filter(column -> column >= schema.rank())
          .toArray();
    }

    @Override
    public Batch toBatch() {
      return this;
    }

    @Override
    public ColumnarSupportMode columnarSupportMode() {
      return ColumnarSupportMode.SUPPORTED;
    }

    @Override
    public CustomMetric[] supportedCustomMetrics() {
      return new CustomMetric[] {new ScanMetrics.BytesRead()};
    }

    @Override
    public InputPartition[] planInputPartitions() {
      return splits.stream().map(FileReaders.Piece::new).toArray(InputPartition[]::new);
    }

    @Override
    public PartitionReaderFactory createReaderFactory() {
      return new FileReaders(
          cluster.broadcast(new SerializableConfiguration(conf)), schema, fields, filter);
    }
  }
}
