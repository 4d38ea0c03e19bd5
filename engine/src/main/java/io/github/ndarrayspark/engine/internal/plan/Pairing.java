package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.grid.Align;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Mapped;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.store.Tuples;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Works out how the cells of a join's streamed side find their partners, and what results mean. */
final class Pairing {
  private final Relation left;
  private final LogicalPlan rightPlan;
  private final Align.Kind kind;
  private final AttributeSet needed;
  private final List<Equality> equalities = new ArrayList<>();
  private final List<Expression> residual = new ArrayList<>();

  private record Equality(Expression left, Expression right, boolean matchesNull) {}

  Pairing(
      Relation left,
      LogicalPlan leftPlan,
      LogicalPlan rightPlan,
      scala.Option<Expression> condition,
      Align.Kind kind,
      AttributeSet needed) {
    this.left = left;
    this.rightPlan = rightPlan;
    this.kind = kind;
    this.needed = needed;
    for (Expression part :
        condition.isEmpty() ? List.<Expression>of() : Trees.conjuncts(condition.get())) {
      boolean equates = part instanceof EqualTo || part instanceof EqualNullSafe;
      Expression one = equates ? part.children().head() : null;
      Expression other = equates ? part.children().last() : null;
      if (equates && isOf(one, leftPlan) && isOf(other, rightPlan)) {
        equalities.add(new Equality(one, other, part instanceof EqualNullSafe));
      } else if (equates && isOf(other, leftPlan) && isOf(one, rightPlan)) {
        equalities.add(new Equality(other, one, part instanceof EqualNullSafe));
      } else {
        residual.add(part);
      }
    }
  }

  boolean hasKeys() {
    return !equalities.isEmpty();
  }

  /** The join with the right side in one of its forms. */
  Relation with(Relation right) {
    List<Equality> all = new ArrayList<>();
    for (Equality equality : equalities) {
      List<Expression> mine = Trees.scalars(left.resolve(Trees.unnormalized(equality.left)));
      List<Expression> theirs = Trees.scalars(right.resolve(Trees.unnormalized(equality.right)));
      boolean isStruct = equality.left.dataType() instanceof StructType;
      if (mine.size() != theirs.size()
          || (isStruct && !equality.matchesNull && equality.left.nullable())) {
        throw new Declined("a key is a struct that may be NULL");
      }
      for (int i = 0; i < mine.size(); i++) {
        Trees.requireKey(mine.get(i));
        all.add(new Equality(mine.get(i), theirs.get(i), isStruct || equality.matchesNull));
      }
    }
    List<Equality> rest = new ArrayList<>(all);
    List<AxisMap> maps =
        IntStream.range(0, right.axes().size()).mapToObj(axis -> map(right, axis, rest)).toList();
    if (rest.size() + maps.size() >= Long.SIZE) {
      throw new Declined("there are too many keys");
    } else if (kind == Align.Kind.FULL) {
      requireSameAxes(right, maps);
    }
    return joined(right, maps, all, rest);
  }

  /** Finds a right axis's keys from one left axis, and takes the equalities that say so. */
  private AxisMap map(Relation right, int axis, List<Equality> unused) {
    Along along = right.axes().get(axis);
    List<Equality> own =
        unused.stream()
            .filter(each -> right.axisOf(each.right) == axis && left.axisOf(each.left) >= 0)
            .toList();
    if (own.isEmpty()) {
      throw new Declined("the join does not match " + along.label().name() + " with a dimension");
    }
    int from = left.axisOf(own.get(0).left);
    List<Equality> used = own.stream().filter(each -> left.axisOf(each.left) == from).toList();
    for (Equality each : used) {
      if (along.labels() == null
          && left.axes().get(from).labels() == null
          && Trees.unwidened(each.right) instanceof Attribute
          && Trees.unwidened(each.left) instanceof Attribute) {
        unused.remove(each);
        return AxisMap.identity(from);
      }
    }
    AxisKeys mine = AxisKeys.of(left, from, used.stream().map(Equality::left).toList());
    boolean isCoordinate =
        along.labels() == null
            && used.size() == 1
            && Trees.unwidened(used.get(0).right) instanceof Attribute;
    AxisKeys theirs =
        isCoordinate ? null : AxisKeys.of(right, axis, used.stream().map(Equality::right).toList());
    if (mine == null || (theirs == null && !isCoordinate)) {
      throw new Declined("the keys along " + along.label().name() + " cannot be listed");
    }
    long[] targets =
        isCoordinate
            ? Values.keys(mine.columns().get(0).values()).clone()
            : targets(mine, theirs, along);
    for (int i = 0; i < used.size(); i++) {
      Vector values = mine.columns().get(i).values();
      for (int key = 0; key < mine.length() && (isCoordinate || !used.get(i).matchesNull); key++) {
        targets[key] = values.isNull(key) ? AxisMap.NONE : targets[key];
      }
    }
    unused.removeAll(used);
    return AxisMap.of(from, mine.first(), Arrays.copyOf(targets, mine.length()));
  }

  private static long[] targets(AxisKeys mine, AxisKeys theirs, Along along) {
    Tuples tuples = new Tuples(theirs.columns().size());
    theirs.addTo(tuples);
    if (tuples.size() < theirs.rows().count()) {
      throw new Declined("the join matches several keys along " + along.label().name());
    }
    int[] found = tuples.find(mine.columns(), mine.rows(), mine.length());
    long[] targets = new long[mine.length()];
    Arrays.fill(targets, AxisMap.NONE);
    for (int key : mine.rows().toArray()) {
      targets[key] = found[key] < 0 ? AxisMap.NONE : theirs.first() + theirs.rows().at(found[key]);
    }
    return targets;
  }

  /** A full join has the cells of both sides, so a key must mean the same on both. */
  private void requireSameAxes(Relation right, List<AxisMap> maps) {
    if (maps.size() != left.axes().size()) {
      throw new Declined("the sides of a full join have different dimensions");
    }
    for (int axis = 0; axis < maps.size(); axis++) {
      Along mine = left.axes().get(axis);
      Along theirs = right.axes().get(axis);
      boolean isSame =
          maps.get(axis).axis() == axis
              && mine.label().dataType().equals(theirs.label().dataType())
              && ((mine.labels() == null || theirs.labels() == null)
                  ? mine.labels() == null && theirs.labels() == null
                  : mine.labels().length() == theirs.labels().length()
                      && IntStream.range(0, mine.labels().length())
                          .allMatch(i -> Values.compare(mine.labels(), i, theirs.labels(), i) == 0))
              && equalities.stream()
                  .anyMatch(
                      each ->
                          left.resolve(Trees.unnormalized(each.left)).equals(mine.label())
                              && right
                                  .resolve(Trees.unnormalized(each.right))
                                  .equals(theirs.label()));
      if (!isSame) {
        throw new Declined("the sides of a full join differ along " + mine.label().name());
      }
    }
  }

  private Relation joined(
      Relation right, List<AxisMap> maps, List<Equality> all, List<Equality> rest) {
    boolean isFull = kind == Align.Kind.FULL;
    String side = Relation.SIDE + NamedExpression.newExprId().id();
    Attribute marker = Trees.attribute(side, DataTypes.IntegerType, true);
    Relation streamed =
        isFull ? marked(left, Trees.attribute(side, DataTypes.IntegerType, true)) : left;

    // What the right side holds: its keys, and those of its values that the left cannot tell.
    List<Expression> held = new ArrayList<>(rest.stream().map(Equality::right).toList());
    List<Attribute> columns = new ArrayList<>();
    held.forEach(key -> columns.add(Trees.attribute("key", key.dataType(), true)));
    Map<Object, Expression> meanings = new HashMap<>(streamed.meanings());
    for (Attribute output : Scala.list(rightPlan.output())) {
      if (!(kind.showsRight() && needed.contains(output))
          && residual.stream().noneMatch(condition -> condition.references().contains(output))) {
        continue;
      }
      Expression value = right.resolve(output);
      Expression known =
          fromLeft(
              value, isFull ? all.stream().filter(each -> !rest.contains(each)).toList() : all);
      if (known == null) {
        if (!held.contains(value)) {
          held.add(value);
          columns.add(Trees.attribute(output.name(), output.dataType(), true));
        }
        known = columns.get(held.indexOf(value));
      } else if (kind == Align.Kind.LEFT || isFull) {
        known = Relation.where(marker, known);
        if (!columns.contains(marker)) {
          held.add(Trees.ONE);
          columns.add(marker);
        }
      }
      meanings.put(output.exprId(), known);
    }
    Grid partner = Mapped.columns(right.grid(), held.stream().map(right::formula).toList());
    List<Attribute> both = Stream.concat(streamed.columns().stream(), columns.stream()).toList();
    List<Lookup> lookups =
        Stream.concat(left.lookups().stream(), right.lookups().stream()).toList();
    Relation pairs = new Relation(streamed.grid(), left.axes(), both, meanings, lookups);
    if (isFull) {
      // Tables of labels must reach the keys of both sides.
      maps = AxisMap.identities(maps.size());
      pairs = pairs.with(new Align(streamed.grid(), partner, kind, maps, List.of(), List.of()));
    }
    Relation scope = pairs;
    List<Formula> conditions =
        kind == Align.Kind.INNER
            ? List.of()
            : residual.stream().map(each -> scope.formula(scope.resolve(each))).toList();
    Align align =
        new Align(
            streamed.grid(),
            partner,
            kind,
            maps,
            IntStream.range(0, rest.size()).mapToObj(i -> key(rest.get(i), i)).toList(),
            conditions);
    Relation result = pairs.with(align, kind.showsRight() ? both : streamed.columns(), meanings);
    return kind == Align.Kind.INNER ? Translator.filter(result, residual) : result;
  }

  private Align.Key key(Equality equality, int column) {
    Formula mine = left.formula(equality.left);
    Source plain =
        mine.plainSource() != null
            ? mine.plainSource()
            : left.formula(Trees.unwidened(equality.left)).plainSource();
    boolean prunes =
        plain instanceof Source.Coordinate
            || (plain instanceof Source.Table && mine.plainSource() != null);
    return new Align.Key(mine, column, equality.matchesNull, prunes ? (Source.OfAxis) plain : null);
  }

  /** A right value in terms of the left keys that equal its parts, or null if that is not all. */
  private Expression fromLeft(Expression value, List<Equality> equal) {
    Expression rewritten =
        Trees.replace(
            value,
            part ->
                equal.stream()
                    .filter(each -> each.right.semanticEquals(part) && left.axisOf(each.left) >= 0)
                    .map(Equality::left)
                    .findFirst()
                    .orElse(null));
    return left.axisOf(rewritten) >= 0 ? rewritten : null;
  }

  /** The relation with a further column, which is NULL where a full join has no cell of it. */
  private static Relation marked(Relation relation, Attribute marker) {
    List<Formula> formulas =
        new ArrayList<>(relation.columns().stream().map(relation::formula).toList());
    formulas.add(relation.formula(Trees.ONE));
    Map<Attribute, Attribute> nullable = new LinkedHashMap<>();
    relation.columns().forEach(column -> nullable.put(column, column.withNullability(true)));
    Map<Object, Expression> meanings = new HashMap<>();
    relation
        .meanings()
        .forEach(
            (name, value) -> {
              Expression loose =
                  Trees.replace(
                      value,
                      part -> part instanceof Attribute column ? nullable.get(column) : null);
              meanings.put(
                  name, nullable.containsValue(loose) ? loose : Relation.where(marker, loose));
            });
    return relation.with(
        Mapped.columns(relation.grid(), formulas),
        Stream.concat(nullable.values().stream(), Stream.of(marker)).toList(),
        meanings);
  }

  private static boolean isOf(Expression key, LogicalPlan side) {
    return key.references().nonEmpty() && key.references().subsetOf(side.outputSet());
  }
}
