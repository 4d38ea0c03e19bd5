package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Fields;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SparkBatches;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.numeric.Fusion;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;

/**
 * Computes bound expressions for batch after batch. The parts that cannot be lowered are computed
 * first, by rows, and the rest by levels. Both take every branch of a condition, so a batch that
 * fails or leaves a doubt is computed again wholly by rows: errors are Spark's own, and only those.
 */
final class Projector {
  private final int arity;

  /** For each result, how to find it among the inputs, the parts and the lowered results. */
  private final List<Function<List<Series>, Series>> results = new ArrayList<>();

  private final List<Expression> computed = new ArrayList<>();
  private final List<Expression> parts = new ArrayList<>();
  private final List<Expression> lowered = new ArrayList<>();

  /** For each computed expression, where it is among the inputs, the parts and the lowered. */
  private final List<IntUnaryOperator> places = new ArrayList<>();

  private final ByRows partsByRows;
  private final ByLevels byLevels;
  private final ByRows allByRows;

  /** Takes expressions that it {@link #accepts}, over so many columns. */
  Projector(List<Expression> expressions, int arity) {
    this.arity = arity;
    expressions.forEach(expression -> results.add(plan(expression)));
    this.partsByRows = new ByRows(parts);
    this.byLevels = new ByLevels(lowered);
    this.allByRows = new ByRows(computed);
  }

  static boolean accepts(Expression result) {
    if (result instanceof CreateNamedStruct struct && struct.valExprs().nonEmpty()) {
      return Scala.list(struct.valExprs()).stream().allMatch(Projector::accepts);
    }
    return result instanceof BoundReference || SparkBatches.holds(result.dataType());
  }

  /** A call as a fold, if it can be one. */
  static Expression fused(Expression node) {
    return node instanceof Call call ? Fusion.asFold(call).orElse(node) : node;
  }

  List<Series> apply(RowBlock batch, Arena arena) {
    List<Series> all = new ArrayList<>(batch.columns());
    List<Series> quick = computed.isEmpty() ? List.of() : tryByLevels(batch, arena);
    all.addAll(quick != null ? quick : allByRows.apply(batch.columns(), batch.rows()));
    return results.stream().map(result -> result.apply(all)).toList();
  }

  /** The computed expressions, or null. */
  private List<Series> tryByLevels(RowBlock batch, Arena arena) {
    List<Series> all = new ArrayList<>(batch.columns());
    try {
      all.addAll(partsByRows.apply(batch.columns(), batch.rows()));
    } catch (RuntimeException e) {
      return null;
    }
    List<Series> rest = byLevels.apply(all, batch.rows(), arena);
    if (rest == null) {
      return null;
    }
    all.addAll(rest);
    return places.stream().map(place -> all.get(place.applyAsInt(parts.size()))).toList();
  }

  private Function<List<Series>, Series> plan(Expression result) {
    if (result instanceof BoundReference column) {
      return all -> all.get(column.ordinal());
    } else if (result instanceof CreateNamedStruct struct) {
      var fields = Scala.list(struct.valExprs()).stream().map(this::plan).toList();
      return all -> new Fields(fields.stream().map(field -> field.apply(all)).toList());
    }
    int at = arity + computed.size();
    computed.add(result);
    Expression rest = split(result);
    if (rest instanceof BoundReference part) {
      places.add(count -> part.ordinal());
    } else {
      int index = lowered.size();
      lowered.add(rest);
      places.add(count -> arity + count + index);
    }
    return all -> all.get(at);
  }

  /** The expression with a reference in place of each part that cannot be lowered. */
  private Expression split(Expression given) {
    Expression node = fused(given);
    if (Lowering.knows(node)) {
      boolean takesAnyLiteral = Lowering.isOfScalars(node);
      return node.mapChildren(
          child -> takesAnyLiteral && child instanceof Literal ? child : split(child));
    }
    if (!parts.contains(given)) {
      parts.add(given);
    }
    return new BoundReference(arity + parts.indexOf(given), given.dataType(), true);
  }
}
