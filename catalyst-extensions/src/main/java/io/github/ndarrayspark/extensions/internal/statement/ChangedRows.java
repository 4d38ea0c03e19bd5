package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.maintain.Deleter;
import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.write.Found;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.CaseWhen;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import scala.Option;
import scala.Tuple2;

/**
 * Turns clauses into the rows to write and the cells to remove. A new version hides the old one, so
 * a cell is removed only where it is deleted or moves, or where the array keeps every row.
 */
final class ChangedRows {
  private static final String WRITES = "_ndarray_writes";
  private static final String REMOVES = "_ndarray_removes";

  private final Attempt attempt;
  private final ArraySchema schema;
  private final List<String> written = new ArrayList<>();
  private final List<LogicalPlan> branches = new ArrayList<>();
  private final List<Clause> clauses = new ArrayList<>();
  private boolean mayRepeat;

  ChangedRows(Attempt attempt) {
    this.attempt = attempt;
    this.schema = attempt.schema();
    schema.fields().forEach(field -> written.add(field.name()));
    if (written.size() != attempt.target().array().schema().length()) {
      throw new ArrayException(
          ArrayException.Code.NOT_FOUND,
          "Array `%s` gained an attribute after this statement or its view was made. Nothing was changed; make it again."
              .formatted(attempt.target().array().name()));
    }
    if (attempt.hasValidTimes()) {
      written.addAll(List.of(ArraySchema.VALID_FROM, ArraySchema.VALID_TO));
    }
  }

  /** Says that a cell may be among the rows twice, which is refused if both would change it. */
  ChangedRows mayRepeat(boolean may) {
    mayRepeat = may;
    return this;
  }

  /** Adds rows, to each of which the first clause whose condition holds applies. */
  ChangedRows add(LogicalPlan rows, List<Clause> some) {
    clauses.addAll(some);
    LogicalPlan chosen = new Filter(some.get(0).condition(), rows);
    Function<Function<Clause, Expression>, Expression> choice = value -> value.apply(some.get(0));
    if (some.size() > 1) {
      Alias first =
          Trees.alias(
              cases(some.size(), i -> some.get(i).condition(), ChangedRows::number), "clause");
      List<NamedExpression> columns = new ArrayList<>(Scala.list(rows.output()));
      columns.add(first);
      chosen =
          new Filter(new IsNotNull(first.toAttribute()), new Project(Scala.seq(columns), rows));
      choice =
          value ->
              cases(
                  some.size(),
                  i -> new EqualTo(first.toAttribute(), number(i)),
                  i -> value.apply(some.get(i)));
    }
    List<NamedExpression> columns = new ArrayList<>();
    for (String name : written) {
      columns.add(Trees.alias(choice.apply(clause -> value(clause, name)), name));
    }
    // The flag is worked out above the values, so that one which is random is drawn only once.
    List<Expression> moves = new ArrayList<>();
    List<NamedExpression> result =
        new ArrayList<>(columns.stream().map(NamedExpression::toAttribute).toList());
    for (int axis = 0; axis < schema.rank(); axis++) {
      Alias old =
          Trees.alias(choice.apply(clause -> old(clause, written.get(moves.size()))), "old");
      columns.add(old);
      moves.add(new Not(new EqualNullSafe(old.toAttribute(), result.get(axis).toAttribute())));
    }
    Alias writes =
        Trees.alias(choice.apply(clause -> flag(clause.kind() != Clause.Kind.DELETE)), WRITES);
    Alias file =
        Trees.alias(choice.apply(clause -> old(clause, ArraySchema.FILE)), ArraySchema.FILE);
    Alias position =
        Trees.alias(
            choice.apply(clause -> old(clause, ArraySchema.POSITION)), ArraySchema.POSITION);
    for (Alias column : List.of(file, position, writes)) {
      columns.add(column);
      result.add(column.toAttribute());
    }
    Expression leaves =
        schema.allowsDuplicates()
            ? flag(true)
            : moves.stream().reduce(new Not(writes.toAttribute()), Or::new);
    result.add(Trees.alias(new And(new IsNotNull(position.toAttribute()), leaves), REMOVES));
    branches.add(new Project(Scala.seq(result), new Project(Scala.seq(columns), chosen)));
    return this;
  }

  /** Runs the queries, and gives the revision their results. */
  void apply() {
    LogicalPlan all =
        attempt
            .rows(
                branches.size() == 1
                    ? branches.get(0)
                    : new Union(Scala.seq(branches), false, false))
            .queryExecution()
            .analyzed();
    boolean moves = !schema.allowsDuplicates() && clauses.stream().anyMatch(this::mayMove);
    if (clauses.stream().allMatch(clause -> clause.kind() == Clause.Kind.DELETE)) {
      attempt.revision().remove(find(all, REMOVES));
    } else if (moves
        || clauses.stream()
            .anyMatch(
                clause ->
                    clause.kind() == Clause.Kind.DELETE
                        || (clause.kind() == Clause.Kind.UPDATE && schema.allowsDuplicates()))) {
      LogicalPlan kept = attempt.keep(all);
      if (mayRepeat) {
        refuseRepeats(kept);
      }
      if (moves) {
        refuseCollisions(kept);
      }
      attempt.revision().remove(find(kept, REMOVES));
      write(kept);
    } else {
      write(all);
    }
  }

  private void write(LogicalPlan all) {
    try {
      attempt.revision().write(attempt.rows(select(all, WRITES, written)));
    } catch (ArrayException e) {
      if (!mayRepeat || e.code() != ArrayException.Code.DUPLICATE_COORDINATE) {
        throw e;
      }
      throw Merge.changesTwice(attempt, e);
    }
  }

  private List<Found> find(LogicalPlan all, String flag) {
    return Deleter.find(
        attempt.rows(select(all, flag, List.of(ArraySchema.FILE, ArraySchema.POSITION))));
  }

  private void refuseRepeats(LogicalPlan kept) {
    Dataset<Row> addresses =
        attempt.rows(kept).select(ArraySchema.FILE, ArraySchema.POSITION).na().drop();
    if (Deleter.repeatsACell(addresses)) {
      throw Merge.changesTwice(attempt, null);
    }
  }

  /** A cell may move only to where there is none, or none once the statement is done. */
  private void refuseCollisions(LogicalPlan kept) {
    String[] axes = written.subList(0, schema.rank()).toArray(String[]::new);
    Dataset<Row> changes = attempt.rows(kept);
    Dataset<Row> moved =
        changes
            .where(functions.col(WRITES).and(functions.col(REMOVES)))
            .select(Stream.of(axes).map(ChangedRows::quoted).toArray(Column[]::new));
    List<Row> taken =
        attempt
            .rows(Relations.of(attempt.target().array().pinnedTo(attempt.revision().base())))
            .select(
                Stream.concat(Stream.of(axes), Stream.of(ArraySchema.FILE, ArraySchema.POSITION))
                    .map(ChangedRows::quoted)
                    .toArray(Column[]::new))
            .join(moved, axes, "left_semi")
            .join(
                changes.where(REMOVES),
                new String[] {ArraySchema.FILE, ArraySchema.POSITION},
                "left_anti")
            .drop(ArraySchema.FILE, ArraySchema.POSITION)
            .takeAsList(1);
    if (!taken.isEmpty()) {
      throw new ArrayException(
          ArrayException.Code.DUPLICATE_COORDINATE,
          "Cannot move a cell of `%s` to %s = %s, where there is one. DELETE that first, or INSERT to replace it."
              .formatted(attempt.target().array().name(), List.of(axes), taken.get(0)));
    }
  }

  private boolean mayMove(Clause clause) {
    return clause.kind() == Clause.Kind.UPDATE
        && written.subList(0, schema.rank()).stream()
            .anyMatch(
                name -> !Terms.uncast(value(clause, name)).semanticEquals(attempt.column(name)));
  }

  private Expression value(Clause clause, String name) {
    return clause.values().getOrDefault(name, old(clause, name));
  }

  private Expression old(Clause clause, String name) {
    Attribute column = attempt.column(name);
    return clause.kind() == Clause.Kind.INSERT ? new Literal(null, column.dataType()) : column;
  }

  private static LogicalPlan select(LogicalPlan all, String flag, List<String> names) {
    Function<String, Attribute> named =
        name -> all.output().find(column -> column.name().equals(name)).get();
    return new Project(
        Scala.<NamedExpression>seq(names.stream().map(named).toList()),
        new Filter(named.apply(flag), all));
  }

  private static Expression cases(
      int count, IntFunction<Expression> when, IntFunction<Expression> then) {
    return new CaseWhen(
        Scala.seq(
            IntStream.range(0, count)
                .mapToObj(i -> new Tuple2<>(when.apply(i), then.apply(i)))
                .toList()),
        Option.empty());
  }

  private static Column quoted(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  private static Expression number(int value) {
    return new Literal(value, DataTypes.IntegerType);
  }

  private static Expression flag(boolean value) {
    return new Literal(value, DataTypes.BooleanType);
  }
}
