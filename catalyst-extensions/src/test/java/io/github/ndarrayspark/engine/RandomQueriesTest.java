package io.github.ndarrayspark.engine;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.testing.TestSpark;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Random schemas, writes and queries, against the same queries on a plain in-memory table. */
class RandomQueriesTest {
  private record Column(String type, String domain, String extent, List<String> values) {}

  private static final List<Column> DIMENSIONS =
      List.of(
          new Column("INT", "DOMAIN [-4, 4)", "2", List.of("-4", "-3", "-2", "-1", "0", "3")),
          new Column("BIGINT", "DOMAIN [0, 6)", "4", List.of("0", "1", "2", "3", "4", "5")),
          new Column(
              "BIGINT",
              "DOMAIN [-9223372036854775808, 9223372036854775807)",
              "4611686018427387904",
              List.of(
                  "-9223372036854775808", "-1", "0", "4611686018427387904", "9223372036854775806")),
          new Column(
              "DOUBLE",
              "DOMAIN [-10, 10)",
              "2.5",
              List.of("-10", "-2.5", "0", "2.4999999999999996", "2.5", "9.5")),
          new Column(
              "DATE",
              "DOMAIN [DATE'1500-01-01', DATE'2100-01-01')",
              "365",
              List.of("1500-01-01", "1969-12-31", "1970-01-01", "1970-01-02")),
          new Column(
              "TIMESTAMP",
              "DOMAIN [TIMESTAMP'1960-01-01', TIMESTAMP'2100-01-01')",
              "86400000000",
              List.of("1969-12-31 23:59:59.999999", "1970-01-01", "2024-02-29 12:00:00")),
          new Column("STRING", "", "2", List.of("", "a", "ab", "b", "é", "😀")));

  private static final List<Column> ATTRIBUTES =
      List.of(
          attribute("DOUBLE", "NaN", "-0.0", "0.0", "1.5", "-7.25", "Infinity"),
          attribute("FLOAT", "NaN", "-0.0", "2.5", "-1", "-Infinity"),
          attribute("BIGINT", "-5", "0", "1000000000000", "7"),
          attribute("TINYINT", "-128", "0", "127"),
          attribute("BOOLEAN", "true", "false"),
          attribute("DECIMAL(9,2)", "-1.25", "0", "9999999.99"),
          attribute("DECIMAL(30,4)", "-1e20", "0.0001", "5"),
          attribute("STRING", "", "a", "ab", "z".repeat(80), "z".repeat(80) + "a"));

  private final SparkSession spark = TestSpark.newSession();
  private final List<Column> columns = new ArrayList<>();
  private Random random;
  private int rank;

  @Test
  void answersEqualThoseOfAPlainTable() {
    for (int seed = 0; seed < Integer.getInteger("seeds", 8); seed++) {
      random = new Random(seed);
      String array = "a" + seed;
      fill(array);
      for (int query = 0; query < 8; query++) {
        String sql = query % 4 == 3 ? aggregate() : "SELECT * FROM @ WHERE " + condition(2);
        assertThat(sorted(sql.replace("@", array)))
            .as("seed %d: %s", seed, sql)
            .isEqualTo(sorted(sql.replace("@", "plain")));
      }
    }
  }

  private void fill(String array) {
    columns.clear();
    rank = 1 + random.nextInt(3);
    IntStream.range(0, rank + 3)
        .forEach(column -> columns.add(pick(column < rank ? DIMENSIONS : ATTRIBUTES)));
    boolean keepsAll = random.nextInt(4) == 0;
    spark.sql(
        "CREATE ARRAY %s DIMS (%s) ATTRS (%s) TILE_EXTENTS (%s) WITH (cell_order = '%s', cell_capacity = %d%s)"
            .formatted(
                array,
                each(
                    0,
                    rank,
                    i -> "c" + i + " " + columns.get(i).type + " " + columns.get(i).domain),
                each(rank, columns.size(), i -> "c" + i + " " + columns.get(i).type),
                each(0, rank, i -> columns.get(i).extent),
                pick(List.of("Z-ORDER", "HILBERT", "ROW-MAJOR", "COL-MAJOR")),
                pick(List.of(3, 1000)),
                keepsAll ? ", duplicates = 'allow'" : ""));
    Map<Object, String> model = new LinkedHashMap<>();
    for (int write = 0; write < 3; write++) {
      Map<Object, String> fresh = new LinkedHashMap<>();
      for (int row = random.nextInt(60); row >= 0; row--) {
        String place = each(0, rank, this::literal);
        String values =
            each(
                rank,
                columns.size(),
                i ->
                    random.nextInt(5) == 0
                        ? "CAST(NULL AS " + columns.get(i).type + ")"
                        : literal(i));
        fresh.put(keepsAll ? new Object() : place, "(" + place + ", " + values + ")");
      }
      spark.sql(
          "INSERT INTO %s SELECT %s * FROM VALUES %s"
              .formatted(
                  array,
                  write == 1 ? "/*+ REPARTITION(2) */" : "",
                  String.join(", ", fresh.values())));
      model.putAll(fresh);
    }
    Dataset<Row> plain =
        spark.sql(
            "SELECT * FROM VALUES %s t(%s)"
                .formatted(
                    String.join(", ", model.values()), each(0, columns.size(), i -> "c" + i)));
    spark.createDataFrame(plain.collectAsList(), plain.schema()).createOrReplaceTempView("plain");
  }

  private String aggregate() {
    List<String> keys =
        IntStream.range(0, rank)
            .filter(axis -> random.nextBoolean())
            .mapToObj(axis -> "c" + axis)
            .toList();
    String column = "c" + (rank + random.nextInt(3));
    String type = columns.get(Integer.parseInt(column.substring(1))).type;
    String measures =
        type.equals("STRING") || type.equals("BOOLEAN")
            ? "count(#), max(#)"
            : "count(#), sum(#), avg(#), min(#) + 0, max(#) + 0";
    return "SELECT %s, count(*) FROM @ WHERE %s %s"
        .formatted(
            Stream.concat(keys.stream(), Stream.of(measures.replace("#", column)))
                .collect(Collectors.joining(", ")),
            condition(0),
            keys.isEmpty() ? "" : "GROUP BY " + String.join(", ", keys));
  }

  private String condition(int depth) {
    int column = random.nextInt(columns.size());
    String name = "c" + column;
    return switch (random.nextInt(depth == 0 ? 6 : 12)) {
      case 0 -> name + pick(List.of(" IS NULL", " IS NOT NULL"));
      case 1 ->
          name
              + " IN ("
              + literal(column)
              + ", "
              + (random.nextInt(4) == 0 ? "NULL" : literal(column))
              + ")";
      case 2 ->
          columns.get(column).type.equals("STRING")
              ? name + " LIKE 'a%'"
              : name + " BETWEEN " + literal(column) + " AND " + literal(column);
      case 3, 4, 5 ->
          name
              + pick(List.of(" < ", " <= ", " > ", " >= ", " = ", " <> ", " <=> "))
              + literal(column);
      case 6, 7 -> "NOT (" + condition(depth - 1) + ")";
      case 8 -> "(hash(c0) % 2 = 0 AND " + condition(depth - 1) + ")";
      default ->
          "(" + condition(depth - 1) + pick(List.of(" AND ", " OR ")) + condition(depth - 1) + ")";
    };
  }

  private String literal(int column) {
    return "CAST('" + pick(columns.get(column).values) + "' AS " + columns.get(column).type + ")";
  }

  private List<String> sorted(String sql) {
    return rows(spark, sql).stream().sorted().toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String each(int from, int to, IntFunction<String> part) {
    return IntStream.range(from, to).mapToObj(part).collect(Collectors.joining(", "));
  }

  private static Column attribute(String type, String... values) {
    return new Column(type, null, null, List.of(values));
  }
}
