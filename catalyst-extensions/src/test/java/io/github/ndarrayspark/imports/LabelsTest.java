package io.github.ndarrayspark.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.Cases;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelsTest {

  private final SparkSession spark = TestSpark.newSession();

  @Test
  void everydayCases() {
    Cases.assertTopicPasses("files");
  }

  /** Day 30 of 2000 is January 31, and the file's other days are 58, 59 and 364. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void datesAreThoseOfTheColumnsCalendar(boolean ansi) {
    spark.conf().set("spark.sql.ansi.enabled", ansi);
    spark.conf().set("spark.sql.codegen.factoryMode", ansi ? "CODEGEN_ONLY" : "NO_CODEGEN");
    spark.conf().set("spark.sql.codegen.wholeStage", ansi);
    sql("CREATE ARRAY model FROM '$/model/a.nc'");

    assertThat(
            text(
                """
                SELECT cf_format(time), year(time), quarter(time), month(time), day(time),
                  dayofyear(time), hour(time), extract(MONTH FROM time),
                  time = '2000-03-01', '2000-03-01' < time, time <= DATE '2000-02-28',
                  time BETWEEN '2000-02' AND '2000-03-01 00:00', time IN ('2000-01-31', 364),
                  time <=> '2000-02-28', time > '58'
                FROM model WHERE lat = 0 AND lon = 0 ORDER BY time"""))
        .containsExactly(
            "[2000-01-31 00:00:00,2000,1,1,31,31,0,1,false,false,true,false,true,false,false]",
            "[2000-02-28 00:00:00,2000,1,2,28,59,0,2,false,false,true,true,false,true,false]",
            "[2000-03-01 00:00:00,2000,1,3,1,60,0,3,true,false,false,true,false,false,true]",
            "[2000-12-31 00:00:00,2000,4,12,31,365,0,12,false,true,false,false,true,false,true]");
    assertThat(
            text(
                """
                SELECT quarter(time), cf_format(max(time)), count(*)
                FROM NDARRAY_SLICE('model', {time: ['2000-02-01', '2001-01-01')})
                GROUP BY quarter(time) HAVING max(time) < '2000-06-01' ORDER BY 1"""))
        .containsExactly("[1,2000-03-01 00:00:00,24]");
    assertThat(
            text(
                """
                SELECT count(*), max(abs(t - mean)) FROM model
                JOIN (SELECT month(time) m, lat, lon, avg(t) mean FROM model GROUP BY ALL) USING (lat, lon)
                WHERE m = month(time)"""))
        .containsExactly("[48,0.0]");
  }

  @Test
  void dateBecomesABoundThatTheScanTakes() {
    assertThat(
            sql("SELECT t FROM NDARRAY_READ('$/model/*.nc') WHERE time >= '2001-01-01'")
                .rdd()
                .getNumPartitions())
        .isEqualTo(1);
  }

  @Test
  void whatIsNoDateOfOneCalendarIsRefused() {
    sql("CREATE TEMP VIEW a AS SELECT * FROM NDARRAY_READ('$/model/a.nc')");

    assertThatThrownBy(() -> sql("SELECT * FROM a WHERE time < '2000-02-29'"))
        .hasMessageContaining("the noleap calendar has no day 2000-02-29");
    assertThatThrownBy(() -> sql("SELECT cf_format(time + 1) FROM a"))
        .hasMessageContaining("cf_format needs a column of times");
    assertThatThrownBy(
            () ->
                sql(
                    "SELECT year(time) FROM (SELECT * FROM a UNION ALL"
                        + " SELECT * FROM NDARRAY_READ('$/model/b.nc'))"))
        .hasMessageContaining("A UNION mixes times");
    assertThat(text("SELECT cf_format(59.5, 'days since 2000-01-01', '360_day')"))
        .containsExactly("[2000-02-30 12:00:00]");
  }

  @Test
  void decimalMeansTheFloatLabelThatPrintsSo() {
    sql("CREATE ARRAY floats FROM '$/float-labels.nc'");
    Dataset<Row> labels = sql("SELECT DISTINCT lat FROM floats");

    assertThat(
            text(
                """
                SELECT DISTINCT lat = 10.1, 10.1D = lat, lat > 10.1, lat <= '10.1', lat IN (10.1, 7),
                  lat BETWEEN 10.1 AND 10.1, lat = 10.1000001, CAST(lat AS DOUBLE) = 10.1,
                  lat = int(10.1)
                FROM floats WHERE lat = 10.1F"""))
        .containsExactly("[true,true,false,true,true,true,false,false,false]");
    assertThat(labels.where(labels.col("lat").equalTo(10.1)).count()).isEqualTo(1);
    assertThat(text("SELECT x = 10.1 FROM VALUES (10.1F) t(x)")).containsExactly("[false]");
  }

  @Test
  void boundsInTheOrderOfDescendingLabelsGetAHint() {
    sql("CREATE ARRAY north FROM '" + TestSpark.projectRoot() + "/examples/data/sst.nc'");

    assertThatThrownBy(() -> sql("SELECT * FROM NDARRAY_SLICE('north', {lat: [60, 0)})"))
        .hasMessageContaining("Give the lower one first");
    assertThat(text("SELECT count(*) FROM NDARRAY_SLICE('north', {lat: [0, 60)})"))
        .containsExactly("[36]");
  }

  private Dataset<Row> sql(String text) {
    return spark.sql(text.replace("$", Cases.inputs().toString()));
  }

  private List<String> text(String query) {
    return sql(query).collectAsList().stream().map(Row::toString).toList();
  }
}
