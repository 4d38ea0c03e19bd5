package io.github.ndarrayspark.examples.orderbook;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;

/**
 * Loads Level-2 snapshots from a CSV into array columns, then computes five-minute bars and two
 * factors, the first also as a stream. Every result is a table in the output folder.
 */
public final class OrderBookJob {
  private static final int REPLAY_STEPS = 3;

  private final SparkSession spark;
  private final String output;

  OrderBookJob(SparkSession spark, String output) {
    this.spark = spark;
    this.output = output;
  }

  public static void main(String[] args) throws StreamingQueryException, TimeoutException {
    if (args.length != 2) {
      System.err.println("Usage: OrderBookJob SNAPSHOTS.csv|SNAPSHOTS.zip NEW_OUTPUT_FOLDER");
      System.exit(2);
    }
    SparkSession spark =
        SparkSession.builder()
            .appName("order-book")
            .config("spark.sql.extensions", "io.github.ndarrayspark.NdArrayExtensions")
            .getOrCreate();
    try {
      // A stream keeps one state store for each shuffle partition, and 200 are too many here.
      spark.conf().set("spark.sql.shuffle.partitions", spark.sparkContext().defaultParallelism());
      OrderBookJob job = new OrderBookJob(spark, args[1]);
      job.run(args[0]);
      job.report();
    } finally {
      spark.stop();
    }
  }

  void run(String csv) throws StreamingQueryException, TimeoutException {
    writer(Snapshots.read(spark, csv)).save(path("snapshots"));
    Dataset<Row> snapshots = table("snapshots");
    writer(Factors.bars(snapshots)).save(path("bars"));
    writer(Factors.factors(snapshots)).save(path("factors"));
    replay(snapshots.selectExpr(FactorStream.COLUMNS));
  }

  Dataset<Row> table(String name) {
    return spark.read().format("ndarray").load(path(name));
  }

  /** Appends the snapshots to a table a stretch of time at a go, while a stream follows it. */
  private void replay(Dataset<Row> snapshots) throws StreamingQueryException, TimeoutException {
    Row span =
        snapshots.selectExpr("unix_micros(min(DateTime))", "unix_micros(max(DateTime))").first();
    long start = span.isNullAt(0) ? 0 : span.getLong(0);
    long step = span.isNullAt(0) ? 1 : (span.getLong(1) - start) / REPLAY_STEPS + 1;
    writer(snapshots.limit(0)).save(path("live"));
    StreamingQuery stream =
        FactorStream.amountDiff(spark.readStream().format("ndarray").load(path("live")))
            .writeStream()
            .format("ndarray")
            .option("sort_columns", "SecurityID,DateTime")
            .option("checkpointLocation", path("checkpoint"))
            .start(path("streamed"));
    try {
      for (int i = 0; i < REPLAY_STEPS; i++) {
        long from = start + i * step;
        writer(snapshots.where(expr("unix_micros(DateTime)").between(from, from + step - 1)))
            .mode("append")
            .save(path("live"));
        stream.processAllAvailable();
      }
    } finally {
      stream.stop();
    }
  }

  private void report() {
    table("bars")
        .orderBy("SecurityID", "DateTime")
        .select("SecurityID", "DateTime", "LastPx", "BidPrice0")
        .show(5, 40);
    table("factors").orderBy("SecurityID", "DateTime", "Line").show(5, false);
    Dataset<Row> batch = table("factors").select(col("Line"), col("amtDiff"));
    Dataset<Row> streamed = table("streamed").select(col("Line"), col("amtDiff"));
    System.out.printf(
        "%d snapshots, %d bars; %d streamed values, of which %d differ from the batch's.%n",
        batch.count(), table("bars").count(), streamed.count(), streamed.exceptAll(batch).count());
  }

  private static DataFrameWriter<Row> writer(Dataset<Row> rows) {
    return rows.write().format("ndarray").option("sort_columns", "SecurityID,DateTime");
  }

  private String path(String name) {
    return output + "/" + name;
  }
}
