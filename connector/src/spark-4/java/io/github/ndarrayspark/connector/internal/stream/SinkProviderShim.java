package io.github.ndarrayspark.connector.internal.stream;

import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.sources.StreamSinkProvider;
import org.apache.spark.sql.streaming.OutputMode;
import scala.collection.immutable.Map;
import scala.collection.immutable.Seq;

/** Spark's interface without {@code Seq}, which is another class in each version of Scala. */
public interface SinkProviderShim extends StreamSinkProvider {
  Sink createSink(
      SQLContext context, Map<String, String> parameters, boolean partitioned, OutputMode mode);

  @Override
  default Sink createSink(
      SQLContext context,
      Map<String, String> parameters,
      Seq<String> partitionColumns,
      OutputMode mode) {
    return createSink(context, parameters, !partitionColumns.isEmpty(), mode);
  }
}
