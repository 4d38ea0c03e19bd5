package io.github.ndarrayspark.examples.points;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class LoadPointsTest {
  private final SparkSession spark = TestSpark.newSession();

  @Test
  void aBoxAroundJapanSkipsMostTiles() {
    Path csv =
        TestSpark.projectRoot().resolve("../shared/data/points/earthquakes-23k.csv").normalize();
    assumeTrue(Files.exists(csv), "The earthquakes are not at " + csv);

    LoadPoints.load(spark, csv.toString());
    LoadPoints.Summary japan = LoadPoints.summarize(spark, 129, 146, 30, 46);

    assertThat(japan.points()).isEqualTo(1354);
    assertThat(japan.greatest()).isEqualTo(Map.of("Magnitude", 9.1));
    assertThat(japan.tilesSkipped()).isGreaterThan(10 * japan.tilesRead());
  }

  @Test
  void pointsOnTheEdgesOfTheGlobeAndAtOnePlaceAreKept() throws IOException {
    Path csv = TestSpark.temporaryDirectory().resolve("points.csv");
    Files.writeString(csv, "lat,long,n\n90,180,1\n90,180,2\n-90,-180,3\n");

    LoadPoints.load(spark, csv.toString());

    assertThat(LoadPoints.summarize(spark, 0, 181, 0, 91))
        .isEqualTo(new LoadPoints.Summary(2, Map.of("n", 2), 1, 1));
  }
}
