package io.github.ndarrayspark.growth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The arrays that earlier releases wrote open whole, and take every newer statement in place. */
@Tag("slow")
class ReleasedArraysTest extends SqlSuite {
  private static final String ANSWER =
      "SELECT count(*), sum(CAST(xxhash64(*) AS DECIMAL(38))) FROM ";

  private static final Map<String, List<String>> GROWTH =
      Map.of(
          "cube",
              List.of(
                  "ALTER ARRAY cube EXTEND x TO [-1000000, 1000000)",
                  "INSERT INTO cube (t, y, x) SELECT min(t), min(y), -999999 FROM cube"),
          "busy",
              List.of(
                  "ALTER ARRAY busy EXTEND x TO [-1000000, 1000000)",
                  "INSERT INTO busy VALUES (999999, 1)"),
          "points",
              List.of(
                  "ALTER ARRAY points EXTEND lon TO [-720, 720)",
                  "INSERT INTO points (lon, day, who) SELECT 700, min(day), 'new' FROM points"),
          "obs",
              List.of(
                  "INSERT INTO obs SELECT TIMESTAMP '1900-01-01', min(latitude), min(longitude), 1, 2 FROM obs"),
          "genes",
              List.of(
                  "ALTER ARRAY genes ADD LABELS barcode ('new')",
                  "INSERT INTO genes (feature, barcode, value) SELECT min(feature), 'new', 1 FROM genes"),
          "books", List.of("INSERT INTO books SELECT * FROM books LIMIT 1"));

  @Test
  void release93ab96c() throws Exception {
    Path release = TestSpark.projectRoot().resolve("../shared/releases/93ab96c").normalize();
    assumeTrue(Files.exists(release), "There are no released arrays at " + release);
    Path warehouse = TestSpark.temporaryDirectory();
    org.apache.hadoop.fs.FileUtil.unTar(
        release.resolve("arrays.tar.gz").toFile(), warehouse.toFile());
    spark.conf().set("spark.ndarray.warehouse", warehouse.toString());
    JsonNode answers =
        new ObjectMapper().readTree(release.resolve("expected.json").toFile()).get("answers");
    check(answers);

    GROWTH.forEach(
        (name, statements) -> {
          long cells = answers.get(name).get(1).asLong();
          run("ALTER ARRAY %s CREATE TAG released".formatted(name));
          statements.forEach(this::run);
          rows("SELECT count(*) FROM " + name).containsExactly("" + (cells + 1));
          change(name);
          run("TRUNCATE TABLE " + name, "RESTORE ARRAY %s TO 'released'".formatted(name));
          rows(ANSWER + name + " VERSION AS OF 'released'")
              .containsExactly(answer(answers.get(name)));
        });

    check(answers);
  }

  /** Changes the last attribute, and leaves the columns as they were. */
  private void change(String name) {
    String[] columns = spark.table(name).columns();
    String last = columns[columns.length - 1];
    String key = columns[0];
    String least = "(SELECT min(%s) FROM %s VERSION AS OF 'released')".formatted(key, name);
    run("UPDATE %s SET %s = NULL WHERE %s = %s".formatted(name, last, key, least));
    rows("SELECT count(%s) FROM %s WHERE %s = %s".formatted(last, name, key, least))
        .containsExactly("0");
    run(
        "MERGE INTO %s t USING (SELECT %s k) s ON t.%s = s.k WHEN MATCHED THEN DELETE"
            .formatted(name, least, key));
    rows("SELECT count(*) FROM %s WHERE %s = %s".formatted(name, key, least)).containsExactly("0");
    run(
        "ALTER TABLE %s RENAME COLUMN %s TO renamed".formatted(name, last),
        "ALTER ARRAY %s ADD ATTRS (%s INT32)".formatted(name, last));
    rows("SELECT count(%s) FROM %s".formatted(last, name)).containsExactly("0");
    run(
        "ALTER TABLE %s DROP COLUMN %s".formatted(name, last),
        "ALTER TABLE %s RENAME COLUMN renamed TO %s".formatted(name, last));
  }

  private void check(JsonNode answers) {
    answers
        .fieldNames()
        .forEachRemaining(
            from -> {
              assertThat(spark.sql("SELECT * FROM " + from).schema().catalogString())
                  .isEqualTo(answers.get(from).get(0).asText());
              rows(ANSWER + from).containsExactly(answer(answers.get(from)));
            });
  }

  private static String answer(JsonNode expected) {
    return expected.get(1).asText() + " | " + expected.get(2).asText();
  }
}
