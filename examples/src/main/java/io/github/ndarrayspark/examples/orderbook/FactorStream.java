package io.github.ndarrayspark.examples.orderbook;

import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.streaming.GroupState;
import org.apache.spark.sql.streaming.GroupStateTimeout;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.types.StructType;

/**
 * The first factor on a stream. A stream has no {@code lag}, so each symbol's last best levels are
 * kept as state; the formula is the batch job's. A symbol's snapshots may be in any order within
 * one batch, but a later batch must not bring earlier ones.
 */
final class FactorStream {
  static final String[] COLUMNS = {
    "SecurityID", "DateTime", "Line", "BidPrice", "BidOrderQty", "OfferPrice", "OfferOrderQty"
  };

  private static final StructType BEST =
      StructType.fromDDL("lastBid DOUBLE, lastBidQty INT, lastAsk DOUBLE, lastAskQty INT");

  private FactorStream() {}

  static Dataset<Row> amountDiff(Dataset<Row> snapshots) {
    Dataset<Row> books =
        snapshots
            .selectExpr(COLUMNS)
            .selectExpr(
                "struct(*) AS book",
                """
                struct(BidPrice[0] AS lastBid, BidOrderQty[0] AS lastBidQty,
                  OfferPrice[0] AS lastAsk, OfferOrderQty[0] AS lastAskQty) AS best
                """);
    StructType paired =
        new StructType().add("book", books.schema().apply("book").dataType()).add("before", BEST);
    return books
        .groupByKey(
            (MapFunction<Row, String>) row -> row.getStruct(0).getAs("SecurityID"),
            Encoders.STRING())
        .flatMapGroupsWithState(
            (symbol, rows, state) -> pairWithBestBefore(rows, state),
            OutputMode.Append(),
            Encoders.row(BEST),
            Encoders.row(paired),
            GroupStateTimeout.NoTimeout())
        .select("book.*", "before.*")
        .selectExpr("SecurityID", "DateTime", "Line", Factors.AMOUNT_DIFF + " AS amtDiff");
  }

  private static Iterator<Row> pairWithBestBefore(Iterator<Row> arrived, GroupState<Row> state) {
    List<Row> rows = new ArrayList<>();
    arrived.forEachRemaining(rows::add);
    rows.sort(
        Comparator.<Row, Timestamp>comparing(row -> row.getStruct(0).getAs("DateTime"))
            .thenComparingLong(row -> row.getStruct(0).<Long>getAs("Line")));
    Row before = state.exists() ? state.get() : null;
    List<Row> paired = new ArrayList<>();
    for (Row row : rows) {
      paired.add(RowFactory.create(row.getStruct(0), before));
      before = row.getStruct(1);
    }
    state.update(before);
    return paired.iterator();
  }
}
