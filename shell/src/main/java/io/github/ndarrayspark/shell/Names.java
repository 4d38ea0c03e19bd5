package io.github.ndarrayspark.shell;

import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Completes arrays, tables, the columns of those in the statement, functions and keywords. */
final class Names implements Completer {
  private static final List<String> KEYWORDS =
      List.of(
          """
          ALTER ARRAY ARRAYS ATTRS CREATE DELETE DESCRIBE DIMS DISTINCT DOMAIN DROP EXPLAIN EXPORT \
          FROM GROUP HAVING INSERT INTO JOIN LIMIT LOCATION MERGE ORDER PARTITION REPLACE RESTORE \
          SELECT SHOW SYSTEM TILE_EXTENTS UNDROP UPDATE USING VALID VALUES VERSION WHERE WITH"""
              .split(" "));

  private final SparkSession spark;
  private final Map<String, List<String>> answers = new HashMap<>();

  Names(SparkSession spark) {
    this.spark = spark;
  }

  /** To be called after a statement, which may have made or dropped something. */
  void forget() {
    answers.clear();
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    List<String> relations = new ArrayList<>(column("SELECT * FROM NDARRAY_LIST()", "name"));
    relations.addAll(column("SHOW TABLES", "tableName"));
    add(relations, "Arrays and tables", candidates);
    if (line.line().chars().limit(line.cursor()).filter(c -> c == '\'').count() % 2 == 0) {
      add(KEYWORDS, "Keywords", candidates);
      add(functions(), "Functions", candidates);
    }
    for (String relation : relations) {
      if (line.words().stream().anyMatch(relation::equalsIgnoreCase)) {
        add(columnsOf(relation), "Columns", candidates);
      }
    }
  }

  /** Spark lists them in lower case; ours get the spelling of the manual. */
  private List<String> functions() {
    return column("SHOW FUNCTIONS", "function").stream()
        .filter(name -> name.matches("\\w+"))
        .map(name -> Definitions.find(name).map(known -> known.name()).orElse(name))
        .map(name -> name.startsWith("ndarray_") ? name.toUpperCase(Locale.ROOT) : name)
        .toList();
  }

  private List<String> column(String query, String name) {
    return ask(
        query, rows -> rows.collectAsList().stream().map(row -> row.<String>getAs(name)).toList());
  }

  private List<String> columnsOf(String relation) {
    return ask(
        "SELECT * FROM `" + relation.replace("`", "``") + "`", rows -> List.of(rows.columns()));
  }

  private List<String> ask(String query, Function<Dataset<Row>, List<String>> names) {
    try {
      return answers.computeIfAbsent(query, sql -> names.apply(spark.sql(sql)));
    } catch (Exception e) {
      return List.of(); // The statement will report it, once it is run.
    }
  }

  private static void add(List<String> names, String group, List<Candidate> candidates) {
    names.forEach(
        name -> candidates.add(new Candidate(name, name, group, null, null, null, false)));
  }
}
