package io.github.ndarrayspark.extensions.internal.parser;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.parser.ParameterContext;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.catalyst.parser.SqlStatement;
import org.apache.spark.sql.catalyst.parser.SqlStatementSplitResult;
import org.apache.spark.sql.catalyst.parser.TemporalIdentifier;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.trees.Origin;
import org.apache.spark.sql.types.StructType;
import scala.Option;
import scala.collection.immutable.Map;

/** The parser of a session on Spark 4.3. */
public final class SessionParser extends RewritingParser {
  private SessionParser(ParserInterface delegate, List<Rewrite> statementRewrites) {
    super(delegate, statementRewrites);
  }

  /** Returns the interface type, so that the JVM can verify a caller without loading this class. */
  public static ParserInterface over(ParserInterface delegate, List<Rewrite> statementRewrites) {
    return new SessionParser(delegate, statementRewrites);
  }

  @Override
  public StructType parseRoutineParam(String sql) throws ParseException {
    return parse(sql, TypeNames::inSchema, delegate::parseRoutineParam);
  }

  @Override
  public LogicalPlan parsePlanWithParameters(String sql, ParameterContext parameters)
      throws ParseException {
    return parse(
        sql,
        tokens -> rewriteStatement(tokens, Parameters.names(parameters)::contains),
        text -> Parameters.parse(delegate, text, parameters));
  }

  @Override
  public TemporalIdentifier parseTemporalTableIdentifier(String sql) throws ParseException {
    return delegate.parseTemporalTableIdentifier(sql);
  }

  /** Spark finds the end of a block by parsing it, and gives up at the first of our statements. */
  @Override
  public SqlStatementSplitResult splitStatements(String sql) {
    SqlStatementSplitResult theirs = delegate.splitStatements(sql);
    if (!Prescan.mayHoldArraySyntax(sql)) {
      return theirs;
    }
    SqlScript script = SqlScript.of(sql);
    if (script.complete().size() >= theirs.completeStatements().size()) {
      return theirs;
    }
    return new SqlStatementSplitResult(
        Scala.seq(
            script.complete().stream().map(each -> new SqlStatement(each.text(), ";")).toList()),
        script
            .rest()
            .map(rest -> sql.substring(rest.start()).trim())
            .orElse(theirs.partialStatement()),
        theirs.hasUnclosedComment());
  }

  static ParseException exception(
      String sql, Origin at, String errorClass, Map<String, String> parameters) {
    return new ParseException(Option.apply(sql), at, errorClass, parameters);
  }

  static Origin relocate(
      Origin origin,
      Option<Object> line,
      Option<Object> column,
      Option<Object> start,
      Option<Object> stop,
      Option<String> sql) {
    return origin.copy(
        line,
        column,
        start,
        stop,
        sql,
        origin.objectType(),
        origin.objectName(),
        origin.stackTrace(),
        origin.pysparkErrorContext(),
        origin.positionMapper());
  }
}
