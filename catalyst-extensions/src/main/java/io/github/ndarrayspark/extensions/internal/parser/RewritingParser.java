package io.github.ndarrayspark.extensions.internal.parser;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.internal.VariableSubstitution;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * Respells the array syntax in standard SQL and hands all parsing to the next parser in the chain,
 * be it Spark's or another extension's. {@code SessionParser} adds each Spark release's own
 * methods.
 */
public abstract class RewritingParser implements ParserInterface {
  /** The setting that turns the added syntax off. */
  public static final String ENABLED = "spark.ndarray.parser.enabled";

  private static final Set<String> FREE_TEXT_COMMANDS =
      Set.of("SET", "RESET", "ADD", "LIST", "REFRESH");

  /** One of the delegate's methods. */
  interface Parse<T> {
    T apply(String sql) throws ParseException;
  }

  final ParserInterface delegate;
  private final List<Rewrite> statementRewrites;

  RewritingParser(ParserInterface delegate, List<Rewrite> statementRewrites) {
    this.delegate = delegate;
    this.statementRewrites = statementRewrites;
  }

  @Override
  public LogicalPlan parsePlan(String sql) throws ParseException {
    return parse(
        sql,
        tokens -> rewriteStatement(tokens, definesView(tokens) ? name -> false : name -> true),
        delegate::parsePlan);
  }

  @Override
  public LogicalPlan parseQuery(String sql) throws ParseException {
    return parse(sql, tokens -> rewrite(tokens, name -> false), delegate::parseQuery);
  }

  @Override
  public Expression parseExpression(String sql) throws ParseException {
    return parse(sql, tokens -> rewrite(tokens, name -> true), delegate::parseExpression);
  }

  @Override
  public StructType parseTableSchema(String sql) throws ParseException {
    return parse(sql, TypeNames::inSchema, delegate::parseTableSchema);
  }

  @Override
  public DataType parseDataType(String sql) throws ParseException {
    return parse(sql, TypeNames::inType, delegate::parseDataType);
  }

  @Override
  public TableIdentifier parseTableIdentifier(String sql) throws ParseException {
    return delegate.parseTableIdentifier(sql);
  }

  @Override
  public FunctionIdentifier parseFunctionIdentifier(String sql) throws ParseException {
    return delegate.parseFunctionIdentifier(sql);
  }

  /** Returns a list because that is a {@code Seq} in both Scala 2.12 and 2.13. */
  @Override
  public scala.collection.immutable.List<String> parseMultipartIdentifier(String sql)
      throws ParseException {
    return delegate.parseMultipartIdentifier(sql).toList();
  }

  /** Spark allows no parameter markers in the text of a view or a function. */
  private static boolean definesView(Tokens tokens) {
    TokenCursor cursor = tokens.cursorAt(0);
    if (!cursor.accept("CREATE") && !cursor.accept("ALTER")) {
      return false;
    }
    cursor.accept("OR", "REPLACE");
    Stream.of("GLOBAL", "TEMP", "TEMPORARY").forEach(cursor::accept);
    return cursor.at("VIEW") || cursor.at("FUNCTION");
  }

  /**
   * The rest of SET key=value, ADD FILE and their kin is not SQL, and must reach Spark as typed.
   */
  private static boolean endsInFreeText(Tokens tokens) {
    TokenCursor cursor = tokens.cursorAt(0);
    boolean setsVariable = cursor.at("SET", "VAR") || cursor.at("SET", "VARIABLE");
    boolean isKey = tokens.get(2).is("=") || tokens.get(2).is(".");
    return cursor.peek().isAny(FREE_TEXT_COMMANDS) && (!setsVariable || isKey);
  }

  final void rewriteStatement(Tokens tokens, Predicate<String> mayBeParameter) {
    if (!endsInFreeText(tokens)) {
      rewrite(tokens, mayBeParameter);
    }
  }

  private void rewrite(Tokens tokens, Predicate<String> mayBeParameter) {
    statementRewrites.forEach(rewrite -> rewrite.apply(tokens));
    TypeNames.inStatement(tokens);
    Brackets.rewrite(tokens, mayBeParameter);
    Ordinality.rewrite(tokens);
    UnnestAlias.rewrite(tokens);
  }

  static <T> T parse(String sql, Rewrite rewrite, Parse<T> parser) throws ParseException {
    // Spark fills in ${variables} before it lexes, and so must we.
    String text = sql.contains("${") ? new VariableSubstitution().substitute(sql) : sql;
    if (!Prescan.mayHoldArraySyntax(text)
        || SQLConf.get().getConfString(ENABLED, "true").trim().equalsIgnoreCase("false")) {
      return parser.apply(sql);
    }
    Tokens tokens = Tokens.of(text);
    try {
      rewrite.apply(tokens);
      if (tokens.isEdited()) {
        return parseRewritten(tokens.render(), parser);
      }
    } catch (ParseException ours) {
      // What is wrong as array syntax may be right in the grammar of another extension.
      try {
        return parser.apply(sql);
      } catch (ParseException | StackOverflowError theirs) {
        throw ours;
      }
    }
    return parser.apply(sql);
  }

  private static <T> T parseRewritten(RewrittenSql rewritten, Parse<T> parser)
      throws ParseException {
    try {
      T tree = parser.apply(rewritten.text());
      Origins.restore(tree, rewritten);
      return tree;
    } catch (ParseException e) {
      throw ParseErrors.translate(e, rewritten);
    }
  }
}
