package io.github.ndarrayspark.habits;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.jupiter.params.ParameterizedTest;
import static org.assertj.core.api.Assertions.assertThat;
import org.junit.jupiter.api.Test;

/** What a table's definition says holds on every path, or is refused. */
class DefinitionsKeptTest extends SqlSuite {
  @ParameterizedTest
  @ValueSource(strings = {"ndarray.default.original", "spark_catalog.default.original"})
  void showCreateTableGivesACopyOfAManagedArray(String name) {
    String copy = name.replace("original", "twin");
    run(
        "CREATE TABLE " + name + " USING ndarray OPTIONS (dimensions = 'x [0, 9)', tile_extents = 3) AS SELECT 1 x, 2 v");
    run(spark.sql("SHOW CREATE TABLE " + name).first().getString(0).replace("original", "twin"));
    run("INSERT INTO " + copy + " VALUES (2, 2)", "INSERT INTO " + copy + " VALUES (2, 3)");
    rows("SELECT * FROM " + copy).containsExactly("2 | 3");
    rows("SELECT * FROM " + name).containsExactly("1 | 2");
    run("DROP TABLE " + name, "DROP TABLE " + copy);

    String path = newPath();
    run("CREATE TABLE " + name + " (x INT) USING ndarray LOCATION '" + path + "'");
    assertThat(spark.sql("SHOW CREATE TABLE " + name).first().getString(0)).contains("LOCATION", path);
    run("DROP TABLE " + name);
  }
}
