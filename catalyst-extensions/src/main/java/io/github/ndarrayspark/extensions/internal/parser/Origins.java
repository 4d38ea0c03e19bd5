package io.github.ndarrayspark.extensions.internal.parser;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.sql.catalyst.expressions.SupportQueryContext;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.trees.Origin;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import scala.Option;
import scala.Product;
import scala.collection.Iterable;

/**
 * Points a tree that was parsed from rewritten SQL back at the user's text, so that errors of
 * analysis and execution quote what was written.
 *
 * <p>Spark fixes a node's origin on construction and has no way to copy every kind of node, such as
 * the commands of other extensions. The tree is new and nobody else holds it, so it is changed in
 * place.
 */
final class Origins {
  private static final Field ORIGIN = originField();

  private Origins() {}

  static void restore(Object tree, RewrittenSql sql) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> pending = new ArrayDeque<>();
    Consumer<Object> visit =
        part -> {
          if ((part instanceof Product || part instanceof Iterable) && seen.add(part)) {
            pending.push(part);
          }
        };
    visit.accept(tree);
    String parsed = sql.text();
    while (!pending.isEmpty()) {
      Object next = pending.pop();
      if (next instanceof TreeNode<?> node && node.origin().sqlText().contains(parsed)) {
        // Nodes share one string, and comparing it with itself takes no time.
        parsed = node.origin().sqlText().get();
        move(node, sql);
        if (node instanceof LogicalPlan && node.nodeName().contains("View")) {
          restoreViewText(node, sql);
        }
      }
      var parts =
          next instanceof Iterable<?> items ? items.iterator() : ((Product) next).productIterator();
      while (parts.hasNext()) {
        visit.accept(parts.next());
      }
    }
  }

  private static void move(TreeNode<?> node, RewrittenSql sql) {
    Origin origin = node.origin();
    if (origin.startIndex().isEmpty() || origin.stopIndex().isEmpty()) {
      return;
    }
    int start = sql.originalStart((int) origin.startIndex().get());
    int stop = sql.originalStop((int) origin.stopIndex().get());
    try {
      ORIGIN.set(node, sql.original().origin(start, stop));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("The field was made accessible", e);
    }
    if (node instanceof SupportQueryContext expression) {
      expression.queryContext_$eq(expression.initQueryContext());
    }
  }

  /** A view is stored, and shown by SHOW CREATE TABLE, as its user wrote it. */
  private static void restoreViewText(TreeNode<?> command, RewrittenSql sql) {
    try {
      Field field = command.getClass().getDeclaredField("originalText");
      field.setAccessible(true);
      Object text = field.get(command);
      field.set(
          command,
          text instanceof Option<?> optional
              ? optional.map(query -> sql.originalOf((String) query))
              : sql.originalOf((String) text));
    } catch (ReflectiveOperationException ignored) {
      // Not a definition of a view. Had it been, the rewritten text would serve as well.
    }
  }

  private static Field originField() {
    try {
      Field field = TreeNode.class.getDeclaredField("origin");
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new IllegalStateException(
          "The array syntax does not fit this build of Spark. Set "
              + RewritingParser.ENABLED
              + "=false.",
          e);
    }
  }
}
