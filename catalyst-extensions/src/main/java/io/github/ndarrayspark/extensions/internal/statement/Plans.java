package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.extensions.internal.rules.RuleSteps;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.analysis.UnresolvedRelation;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTable;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTableOrView;
import org.apache.spark.sql.catalyst.analysis.UnresolvedView;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.trees.TreeNode;

/** Rewrites plan nodes without naming their constructors, which differ between Spark releases. */
public final class Plans {
  private Plans() {}

  /** Applies a rewrite to every node that is not yet analyzed, children first. */
  public static LogicalPlan resolveUp(LogicalPlan plan, UnaryOperator<LogicalPlan> rewrite) {
    return plan.resolveOperatorsUp(RuleSteps.everywhere(rewrite));
  }

  /** Rewrites the node's fields of one type, which unlike its children include a write's target. */
  static <T> LogicalPlan mapFields(LogicalPlan node, Class<T> type, Function<T, Object> rewrite) {
    Object[] fields = new Object[node.productArity()];
    boolean changed = false;
    for (int i = 0; i < fields.length; i++) {
      Object field = node.productElement(i);
      fields[i] = type.isInstance(field) ? rewrite.apply(type.cast(field)) : field;
      changed |= fields[i] != field;
    }
    if (!changed) {
      return node;
    }
    LogicalPlan copy = node.makeCopy(fields);
    copy.copyTagsFrom(node);
    return copy;
  }

  /** Rewrites the name of a table that is yet to be looked up. Other nodes pass. */
  static LogicalPlan mapTableName(LogicalPlan node, UnaryOperator<List<String>> rewrite) {
    if (!(node instanceof UnresolvedRelation
        || node instanceof UnresolvedTable
        || node instanceof UnresolvedTableOrView
        || node instanceof UnresolvedView
        || node.nodeName().equals("UnresolvedInsertTarget"))) {
      return node;
    }
    return mapFields(
        node,
        scala.collection.Seq.class,
        field -> {
          List<String> name = new ArrayList<>();
          ((scala.collection.Seq<?>) field)
              .foreach(part -> part instanceof String text && name.add(text));
          List<String> rewritten = rewrite.apply(name);
          return rewritten.equals(name) ? field : Scala.seq(rewritten);
        });
  }

  /** A copy of the node with another value in one field. */
  static <T extends TreeNode<T>> T withField(T node, int index, Object value) {

    Object[] fields = new Object[node.productArity()];
    Arrays.setAll(fields, i -> i == index ? value : node.productElement(i));
    T copy = node.makeCopy(fields);
    copy.copyTagsFrom(node);
    return copy;
  }

  /** The node's first field of a type. */
  static <T> Optional<T> field(LogicalPlan node, Class<T> type) {
    return IntStream.range(0, node.productArity())
        .mapToObj(node::productElement)
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst();
  }
}
