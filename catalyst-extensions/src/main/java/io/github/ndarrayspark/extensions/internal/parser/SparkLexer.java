package io.github.ndarrayspark.extensions.internal.parser;

import io.github.ndarrayspark.extensions.internal.parser.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.CharStreams;
import org.apache.spark.sql.catalyst.parser.SqlBaseLexer;
import org.apache.spark.sql.catalyst.parser.SqlBaseParser;
import org.apache.spark.sql.catalyst.parser.UpperCaseCharStream;

/**
 * Runs Spark's own lexer, so that strings, comments and names end exactly where Spark ends them.
 */
final class SparkLexer {
  /** By token type, or null where the text decides. The numbers differ among Spark's releases. */
  private static final Kind[] KINDS = kindsByType();

  /** Whether Spark reads {@code v:f} as a path into a variant, as it does from 4.1. */
  static final boolean HAS_VARIANT_PATHS =
      List.of(SqlBaseParser.ruleNames).contains("semiStructuredExtractionPath");

  /** Whether Spark's grammar has UNNEST, as it does from 4.3. */
  static final boolean HAS_UNNEST = List.of(SqlBaseLexer.ruleNames).contains("ORDINALITY");

  private SparkLexer() {}

  static List<Token> tokenize(String sql) {
    var lexer = new SqlBaseLexer(new UpperCaseCharStream(CharStreams.fromString(sql)));
    lexer.removeErrorListeners();
    List<Token> tokens = new ArrayList<>();
    // The lexer counts code points; Java strings count UTF-16 units.
    int codePoint = 0;
    int offset = 0;
    for (var next = lexer.nextToken();
        next.getType() != SqlBaseLexer.EOF;
        next = lexer.nextToken()) {
      if (next.getChannel() != SqlBaseLexer.DEFAULT_TOKEN_CHANNEL) {
        continue;
      }
      int start = sql.offsetByCodePoints(offset, next.getStartIndex() - codePoint);
      codePoint = next.getStopIndex() + 1;
      offset = sql.offsetByCodePoints(start, codePoint - next.getStartIndex());
      String text = sql.substring(start, offset);
      tokens.add(new Token(tokens.size(), kind(next.getType(), text), text, start));
    }
    return tokens;
  }

  private static Kind kind(int type, String text) {
    if (KINDS[type] != null) {
      return KINDS[type];
    }
    return Character.isLetter(text.charAt(0)) ? Kind.WORD : Kind.SYMBOL;
  }

  private static Kind[] kindsByType() {
    Kind[] kinds = new Kind[SqlBaseLexer.VOCABULARY.getMaxTokenType() + 1];
    for (int type = 0; type < kinds.length; type++) {
      String name = String.valueOf(SqlBaseLexer.VOCABULARY.getSymbolicName(type));
      if (name.equals("IDENTIFIER")) {
        kinds[type] = Kind.WORD;
      } else if (name.equals("BACKQUOTED_IDENTIFIER")) {
        kinds[type] = Kind.QUOTED_NAME;
      } else if (name.equals("STRING_LITERAL") || name.contains("QUOTED_STRING")) {
        kinds[type] = Kind.STRING;
      } else if (name.endsWith("_LITERAL")
          || Set.of("INTEGER_VALUE", "DECIMAL_VALUE", "EXPONENT_VALUE").contains(name)) {
        kinds[type] = Kind.NUMBER;
      }
    }
    return kinds;
  }
}
