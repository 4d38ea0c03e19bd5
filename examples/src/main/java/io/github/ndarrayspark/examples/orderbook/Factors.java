package io.github.ndarrayspark.examples.orderbook;

import static org.apache.spark.sql.functions.expr;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Five-minute bars and two factors over snapshots, as in DolphinDB's array-vector tutorial. */
final class Factors {
  /** The net incremental buying amount, given the best levels of the snapshot before. */
  static final String AMOUNT_DIFF =
      """
      (rowSum(BidPrice * BidOrderQty * (BidPrice >= lastBid)) - lastBid * lastBidQty)
        - (rowSum(OfferPrice * OfferOrderQty * (OfferPrice <= lastAsk)) - lastAsk * lastAskQty)
      """;

  private Factors() {}

  /** Bars that keep every best bid and offer of their five minutes, in order. */
  static Dataset<Row> bars(Dataset<Row> snapshots) {
    return query(
        snapshots,
        """
        SELECT SecurityID, window.start AS DateTime,
          min_by(OpenPx, (DateTime, Line)) AS OpenPx,
          max(HighPx) AS HighPx,
          min(LowPx) AS LowPx,
          max_by(LastPx, (DateTime, Line)) AS LastPx,
          max_by(TotalVolumeTrade, (DateTime, Line)) AS TotalVolumeTrade,
          max_by(TotalValueTrade, (DateTime, Line)) AS TotalValueTrade,
          toArray(BidPrice[0], DateTime, Line) AS BidPrice0,
          toArray(BidOrderQty[0], DateTime, Line) AS BidOrderQty0,
          toArray(OfferPrice[0], DateTime, Line) AS OfferPrice0,
          toArray(OfferOrderQty[0], DateTime, Line) AS OfferOrderQty0
        FROM snapshots
        GROUP BY SecurityID, window(DateTime, '5 minutes')
        """);
  }

  /**
   * Both factors. DolphinDB's {@code prev} under {@code context by} is {@code lag} over a window.
   */
  static Dataset<Row> factors(Dataset<Row> snapshots) {
    return query(
            snapshots,
            """
            SELECT *,
              lag(BidPrice[0]) OVER symbol AS lastBid,
              lag(BidOrderQty[0]) OVER symbol AS lastBidQty,
              lag(OfferPrice[0]) OVER symbol AS lastAsk,
              lag(OfferOrderQty[0]) OVER symbol AS lastAskQty,
              lag(BidPrice) OVER symbol AS prevPrice,
              lag(BidOrderQty) OVER symbol AS prevQty
            FROM snapshots
            WINDOW symbol AS (PARTITION BY SecurityID ORDER BY DateTime, Line)
            """)
        .withColumn("at", expr("rowAlign(BidPrice, prevPrice, 'bid')"))
        .selectExpr(
            "SecurityID",
            "DateTime",
            "Line",
            AMOUNT_DIFF + " AS amtDiff",
            """
            rowSum(
              nullFill(rowAt(BidPrice, at.left), rowAt(prevPrice, at.right))
                * (nullFill(rowAt(BidOrderQty, at.left), 0) - nullFill(rowAt(prevQty, at.right), 0))
            ) AS level10Diff
            """);
  }

  private static Dataset<Row> query(Dataset<Row> snapshots, String sql) {
    snapshots.createOrReplaceTempView("snapshots");
    return snapshots.sparkSession().sql(sql);
  }
}
