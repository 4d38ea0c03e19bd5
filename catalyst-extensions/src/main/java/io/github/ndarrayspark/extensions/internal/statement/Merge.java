package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.write.ReadSet;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.InsertAction;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeAction;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.catalyst.plans.logical.UpdateAction;

/**
 * Prepares a MERGE. The target is read only where the source has keys, and is never shuffled for a
 * small source.
 */
final class Merge {
  private final TargetCells target;
  private final MergeIntoTable statement;
  private final List<EqualTo> keys = new ArrayList<>();
  private final List<Clause> matched;
  private final List<Clause> notMatched;
  private final List<Clause> notMatchedBySource;

  Merge(TargetCells target, MergeIntoTable statement) {
    this.target = target;
    this.statement = statement;
    if (!statement.mergeCondition().deterministic()) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "The ON condition of a MERGE must be deterministic. Compute the random part in the source.");
    }
    for (Expression part : Trees.conjuncts(statement.mergeCondition())) {
      if (part instanceof EqualTo equal && !SubqueryExpression.hasSubquery(part)) {
        Stream.of(equal, new EqualTo(equal.right(), equal.left()))
            .filter(
                key ->
                    !key.left().references().isEmpty()
                        && key.left().references().subsetOf(target.plan().outputSet())
                        && isOfSource(key.right()))
            .forEach(keys::add);
      }
    }
    this.matched = clauses(Scala.list(statement.matchedActions()));
    this.notMatched = clauses(Scala.list(statement.notMatchedActions()));
    this.notMatchedBySource = clauses(Scala.list(statement.notMatchedBySourceActions()));
  }

  static ArrayException changesTwice(Attempt attempt, ArrayException write) {
    String where =
        write == null
            ? ""
            : write.getMessage().replaceFirst("(?s).*? coordinate( \\(.*\\)) twice.*", "$1");
    return new ArrayException(
        ArrayException.Code.DUPLICATE_COORDINATE,
        "MERGE would change one cell%s of `%s` by more than one source row (MERGE_CARDINALITY_VIOLATION). Remove or aggregate the source's duplicate rows, or narrow the ON condition."
            .formatted(where, attempt.target().array().name()),
        write);
  }

  void prepare(Attempt attempt) {
    List<LogicalPlan> others = Scala.list(statement.subqueriesAll());
    others.add(statement.sourceTable());
    ChangedRows changes = new ChangedRows(attempt).mayRepeat(true);
    if (isPlainWrite(attempt)) {
      attempt.reliesOnlyOn(others);
      changes.add(statement.sourceTable(), notMatched).apply();
      return;
    }
    MergeSource source = new MergeSource(attempt, statement.sourceTable(), keys);
    Expression on = statement.mergeCondition();
    attempt.reliesOn(
        notMatchedBySource.isEmpty() ? new And(on, source.bounds()) : Literal.TrueLiteral(),
        others,
        notMatched.isEmpty() ? ReadSet.Reliance.CELLS : ReadSet.Reliance.ABSENCES);
    LogicalPlan near = new Filter(source.bounds(), attempt.cells());
    List<Clause> onMatch = matched.stream().map(clause -> inPlace(attempt, clause)).toList();
    if (!notMatched.isEmpty()) {
      Attribute found = source.found();
      List<Clause> clauses = new ArrayList<>();
      onMatch.forEach(
          clause -> clauses.add(clause.when(new And(new IsNotNull(found), clause.condition()))));
      notMatched.forEach(
          clause -> clauses.add(clause.when(new And(new IsNull(found), clause.condition()))));
      changes.add(source.withMatches(near, on, isByCoordinates(attempt)), clauses);
    } else if (!matched.isEmpty()) {
      changes.add(source.pairs(near, on), onMatch);
    }
    if (!notMatchedBySource.isEmpty()) {
      changes.add(source.unmatched(attempt.cells(), on), notMatchedBySource);
    }
    changes.apply();
  }

  private List<Clause> clauses(List<MergeAction> actions) {
    List<Clause> clauses = new ArrayList<>();
    for (MergeAction action : actions) {
      Expression condition = action.condition().getOrElse(Literal::TrueLiteral);
      if (action instanceof UpdateAction update) {
        clauses.add(Clause.update(target, condition, Scala.list(update.assignments())));
      } else if (action instanceof InsertAction insert) {
        clauses.add(Clause.insert(target, condition, Scala.list(insert.assignments())));
      } else {
        clauses.add(Clause.delete(condition));
      }
    }
    return clauses;
  }

  /** Leaves out what gives a column the value that it was matched by, as SET * does. */
  private Clause inPlace(Attempt attempt, Clause clause) {
    Map<String, Expression> values = new HashMap<>(clause.values());
    dimensions(attempt)
        .forEach(
            name ->
                values.computeIfPresent(
                    name, (unused, value) -> isKey(attempt.column(name), value) ? null : value));
    return new Clause(clause.kind(), clause.condition(), values);
  }

  /** Whether each source row gives the same cell, matched or not, so that nothing need be read. */
  private boolean isPlainWrite(Attempt attempt) {
    if (matched.size() != 1
        || notMatched.size() != 1
        || !notMatchedBySource.isEmpty()
        || !target.isWhole()
        || attempt.hasValidTimes()
        || !isByCoordinates(attempt)
        || Trees.conjuncts(statement.mergeCondition()).size() != attempt.schema().rank()) {
      return false;
    }
    Clause update = inPlace(attempt, matched.get(0));
    Clause insert = notMatched.get(0);
    return update.kind() == Clause.Kind.UPDATE
        && Stream.of(update, insert)
            .allMatch(clause -> clause.condition().equals(Literal.TrueLiteral()))
        && dimensions(attempt)
            .allMatch(
                name ->
                    !update.values().containsKey(name)
                        && insert.values().containsKey(name)
                        && isKey(attempt.column(name), insert.values().get(name)))
        && attempt.schema().attributes().stream()
            .map(Field::name)
            .allMatch(
                name ->
                    update.values().containsKey(name)
                        && insert.values().containsKey(name)
                        && update.values().get(name).semanticEquals(insert.values().get(name)));
  }

  /** Whether a source row matches at most one cell. */
  private boolean isByCoordinates(Attempt attempt) {
    return !attempt.schema().allowsDuplicates()
        && dimensions(attempt)
            .allMatch(
                name ->
                    keys.stream()
                        .anyMatch(
                            key -> Terms.uncast(key.left()).semanticEquals(attempt.column(name))));
  }

  private boolean isKey(Attribute column, Expression value) {
    return keys.stream()
        .anyMatch(
            key ->
                Terms.uncast(key.left()).semanticEquals(column)
                    && Terms.uncast(key.right()).semanticEquals(Terms.uncast(value)));
  }

  private boolean isOfSource(Expression value) {
    return value.references().subsetOf(statement.sourceTable().outputSet());
  }

  private static Stream<String> dimensions(Attempt attempt) {
    return attempt.schema().dimensions().stream().map(Dimension::name);
  }
}
