package io.github.ndarrayspark.integration.fuzz;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.ndarrayspark.extensions.internal.Grammar;
import io.github.ndarrayspark.format.ArrayException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;

/**
 * Rewrites any text as a statement. Spark's own parser, which would get the result, is left out.
 */
public final class SqlFuzzer {
  private static final ParserInterface PARSER =
      Grammar.extend(
          (ParserInterface)
              Proxy.newProxyInstance(
                  ParserInterface.class.getClassLoader(),
                  new Class<?>[] {ParserInterface.class},
                  (proxy, method, arguments) -> new OneRowRelation()));

  private SqlFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String sql = new String(input, StandardCharsets.UTF_8);
    if (sql.contains("${")) {
      return; // Variables are Spark's to fill in, and it refuses bad ones in its own way.
    }
    try {
      PARSER.parsePlan(sql);
    } catch (ParseException | ArrayException expected) {
      // The two ways in which a statement may be refused.
    }
  }

  /** The statements of the example cases. */
  static List<byte[]> seeds() throws IOException {
    Set<String> statements = new TreeSet<>();
    for (String name : List.of("engine", "brackets", "questdb")) {
      try (InputStream in = SqlFuzzer.class.getResourceAsStream("/cases/" + name + ".jsonl")) {
        for (JsonNode example :
            new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(in).readAll()) {
          statements.add(example.get("sql").asText());
          example.path("setup").forEach(statement -> statements.add(statement.asText()));
        }
      }
    }
    return statements.stream().map(sql -> sql.getBytes(StandardCharsets.UTF_8)).toList();
  }
}
