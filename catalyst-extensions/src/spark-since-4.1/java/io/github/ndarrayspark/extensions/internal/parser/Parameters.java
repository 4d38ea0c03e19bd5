package io.github.ndarrayspark.extensions.internal.parser;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.HashSet;
import java.util.Set;
import org.apache.spark.sql.catalyst.parser.AbstractSqlParser;
import org.apache.spark.sql.catalyst.parser.HybridParameterContext;
import org.apache.spark.sql.catalyst.parser.NamedParameterContext;
import org.apache.spark.sql.catalyst.parser.ParameterContext;
import org.apache.spark.sql.catalyst.parser.ParameterHandler;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.catalyst.parser.PositionalParameterContext;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.internal.VariableSubstitution;

/** From Spark 4.1 the parser is told the parameters, and refuses a marker that names none. */
final class Parameters {
  private Parameters() {}

  /**
   * Parses with the parameters' values in place. Another extension's parser may hand the text on
   * without them, as Delta's does, so it is given text that needs none.
   */
  static LogicalPlan parse(ParserInterface delegate, String sql, ParameterContext parameters)
      throws ParseException {
    if (delegate instanceof AbstractSqlParser
        || isEmpty(parameters)
        || SQLConf.get().legacyParameterSubstitutionConstantsOnly()) {
      return delegate.parsePlanWithParameters(sql, parameters);
    }
    String filled;
    try {
      filled =
          ParameterHandler.substituteParameters(
                  new VariableSubstitution().substitute(sql), parameters)
              ._1();
    } catch (Exception e) {
      if (!(e instanceof ParseException)) {
        throw e;
      }
      // Not in Spark's grammar, which finds the markers, but perhaps in that extension's.
      return delegate.parsePlanWithParameters(sql, parameters);
    }
    return delegate.parsePlan(filled);
  }

  private static boolean isEmpty(ParameterContext parameters) {
    if (parameters instanceof PositionalParameterContext positional) {
      return positional.params().isEmpty();
    }
    return parameters instanceof HybridParameterContext hybrid
        ? hybrid.args().isEmpty()
        : names(parameters).isEmpty();
  }

  static Set<String> names(ParameterContext parameters) {
    if (parameters instanceof NamedParameterContext named) {
      return new HashSet<>(Scala.list(named.params().keys()));
    }
    return parameters instanceof HybridParameterContext hybrid
        ? new HashSet<>(Scala.list(hybrid.paramNames()))
        : Set.of();
  }
}
