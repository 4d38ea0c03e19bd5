package io.github.ndarrayspark.connector.internal.parquet;

import java.util.function.BiFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import scala.Function1;
import scala.collection.Iterator;
import scala.collection.immutable.List;
import scala.collection.immutable.Map;

/**
 * What Spark asks of a scan of Parquet files.
 *
 * @param stock builds Spark's own reader for some of the required columns, under some conditions
 */
record ParquetScan(
    SparkSession spark,
    StructType required,
    StructType partitions,
    List<Filter> filters,
    Map<String, String> options,
    Configuration conf,
    BiFunction<StructType, List<Filter>, Function1<PartitionedFile, Iterator<InternalRow>>>
        stock) {}
