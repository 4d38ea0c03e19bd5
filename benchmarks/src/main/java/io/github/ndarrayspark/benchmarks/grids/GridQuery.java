package io.github.ndarrayspark.benchmarks.grids;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A climate user's everyday work on the arrays {@code weather} and {@code forecast}. */
enum GridQuery {
  MEAN("Mean over time", "SELECT lat, lon, avg(t) AS x FROM weather GROUP BY lat, lon"),
  CLIMATOLOGY(
      "Monthly climatology",
      "SELECT month(time) AS month, lat, lon, avg(t) AS x FROM weather GROUP BY month(time), lat, lon"),
  ANOMALY(
      "Anomaly",
      """
      WITH normal AS (
        SELECT month(time) AS month, lat, lon, avg(t) AS t FROM weather GROUP BY month(time), lat, lon)
      SELECT w.time, w.lat, w.lon, w.t - n.t AS x
      FROM weather w JOIN normal n ON month(w.time) = n.month AND w.lat = n.lat AND w.lon = n.lon
      """),
  WEIGHTED(
      "Mean weighted by cos(latitude)",
      """
      SELECT time, sum(t * cos(radians(lat))) / sum(cos(radians(lat))) AS x
      FROM weather GROUP BY time
      """),
  STDDEV(
      "Standard deviation over time",
      "SELECT lat, lon, stddev(t) AS x FROM weather GROUP BY lat, lon"),
  WIND(
      "Mean wind speed",
      "SELECT lat, lon, avg(sqrt(u * u + v * v)) AS x FROM weather GROUP BY lat, lon"),
  THRESHOLD(
      "Steps above a threshold, by year",
      """
      SELECT year(time) AS year, lat, lon, count_if(t > 300) AS x
      FROM weather GROUP BY year(time), lat, lon
      """),
  COARSEN(
      "Coarsen 4 x 4",
      """
      SELECT time, floor(lat / 6) AS band, floor(lon / 6) AS sector, avg(t) AS x
      FROM weather GROUP BY time, floor(lat / 6), floor(lon / 6)
      """),
  RMSE(
      "RMSE of two arrays, by time",
      """
      SELECT time, sqrt(avg(pow(f.t - w.t, 2))) AS x
      FROM forecast f JOIN weather w USING (time, lat, lon) GROUP BY time
      """),
  ROLLING(
      "Rolling mean of 14 steps",
      """
      SELECT time, lat, lon,
        avg(t) OVER (PARTITION BY lat, lon ORDER BY time ROWS BETWEEN 13 PRECEDING AND CURRENT ROW) AS x
      FROM weather
      """),
  PERCENTILE(
      "Exact 95th percentile over time",
      "SELECT lat, lon, percentile(t, 0.95) AS x FROM weather GROUP BY lat, lon"),
  SMOOTH(
      "5 x 5 mean",
      "SELECT t AS x FROM NDARRAY_WINDOW('weather', 't', 'AVG', {lat: [-2, 3), lon: [-2, 3)})"),
  REGRID(
      "Linear regridding to half the resolution",
      "SELECT t AS x FROM NDARRAY_REGRID('weather', 't', {lat: %s, lon: %s}, 'linear')"
          .formatted(labels(-88.5, 60), labels(0.75, 120))),
  STATIONS(
      "1,000 stations", "SELECT t AS x FROM NDARRAY_SAMPLE('weather', 't', 'stations', 'linear')");

  /** Those in plain SQL, which DuckDB runs too. */
  static final List<GridQuery> PLAIN = List.copyOf(EnumSet.range(MEAN, PERCENTILE));

  static final List<GridQuery> RESAMPLING = List.copyOf(EnumSet.range(SMOOTH, STATIONS));

  private final String title;
  private final String query;

  GridQuery(String title, String query) {
    this.title = title;
    this.query = query;
  }

  /** So many, three degrees apart. */
  private static List<Double> labels(double first, int count) {
    return IntStream.range(0, count).mapToObj(i -> first + 3 * i).toList();
  }

  String title() {
    return title;
  }

  /** Its name on the command line and in grids.py. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The query, ending in a checksum: how many values it gives, and the sum of their magnitudes. */
  String sql() {
    return "SELECT count(x), sum(abs(x)) FROM (%s)".formatted(query.replace('\n', ' '));
  }

  String duckDbSql() {
    return sql().replace("percentile(", "quantile_cont(");
  }
}
