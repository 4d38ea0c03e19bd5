package io.github.ndarrayspark.extensions.internal;

import io.github.ndarrayspark.extensions.internal.parser.Rewrite;
import io.github.ndarrayspark.extensions.internal.parser.RewritingParser;
import io.github.ndarrayspark.extensions.internal.parser.SessionParser;
import io.github.ndarrayspark.extensions.internal.statement.StatementRewrite;
import io.github.ndarrayspark.extensions.internal.tvf.CallRewrite;
import java.util.List;
import org.apache.spark.sql.catalyst.parser.ParserInterface;

/** Everything that this library adds to Spark's SQL grammar. */
public final class Grammar {
  /** The setting that turns the added syntax off. */
  public static final String ENABLED = RewritingParser.ENABLED;

  private Grammar() {}

  /** Returns a parser that understands the array syntax and leaves the rest to {@code delegate}. */
  public static ParserInterface extend(ParserInterface delegate) {
    // In order. Each sees the user's tokens, and leaves alone those that an earlier one replaced.
    List<Rewrite> statementRewrites = List.of(new StatementRewrite(), new CallRewrite());
    return SessionParser.over(delegate, statementRewrites);
  }
}
