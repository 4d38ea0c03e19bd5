package io.github.ndarrayspark.connector.internal.parquet;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import scala.Function1;
import scala.Option;
import scala.collection.Seq;
import scala.collection.immutable.Map;

/** The overrides of Spark's Parquet format whose signatures depend on the Scala version. */
abstract class ParquetFormatShim extends ParquetFileFormat {
  /** Builds the reader, given a way to build Spark's own for some of the columns. */
  abstract Function1<PartitionedFile, scala.collection.Iterator<InternalRow>> build(
      ParquetScan scan);

  @Override
  public Function1<PartitionedFile, scala.collection.Iterator<InternalRow>>
      buildReaderWithPartitionValues(
          SparkSession spark,
          StructType data,
          StructType partitions,
          StructType required,
          Seq<Filter> filters,
          Map<String, String> options,
          Configuration conf) {
    return build(
        new ParquetScan(
            spark,
            required,
            partitions,
            filters.toList(),
            options,
            conf,
            (columns, conditions) ->
                super.buildReaderWithPartitionValues(
                    spark,
                    data,
                    partitions,
                    columns,
                    conditions,
                    options,
                    new Configuration(conf))));
  }

  /** The class of a list's column depends on the file. */
  @Override
  public Option<Seq<String>> vectorTypes(StructType required, StructType partitions, SQLConf conf) {
    return Option.empty();
  }
}
