package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.extensions.internal.parser.SelectorPart;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.select.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * The selectors of one pair of brackets, read from the struct that {@link SelectorPart} describes.
 */
record SelectorList(List<Entry> entries) {
  /** One field of the struct. */
  record Entry(SelectorPart part, Expression value) {}

  static SelectorList of(SelectorPart part, Expression value) {
    return new SelectorList(List.of(new Entry(part, value)));
  }

  /** Reads what stands in brackets; empty if that is an ordinary expression. */
  static Optional<SelectorList> decode(Expression content) {
    boolean struct =
        content instanceof CreateNamedStruct
            || (content instanceof UnresolvedFunction call
                && call.nameParts().head().equals("named_struct"));
    List<Expression> fields = struct ? Scala.list(content.children()) : List.of();
    if (fields.isEmpty() || fields.size() % 2 != 0) {
      return Optional.empty();
    }
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < fields.size(); i += 2) {
      Optional<SelectorPart> part =
          fields.get(i) instanceof Literal label
              ? SelectorPart.labelled(String.valueOf(label.value()))
              : Optional.empty();
      if (part.isEmpty()) {
        return Optional.empty();
      }
      entries.add(new Entry(part.get(), fields.get(i + 1)));
    }
    return Optional.of(new SelectorList(entries));
  }

  /** The same, taking an ordinary expression for one index. */
  static SelectorList in(Expression content) {
    return decode(content).orElseGet(() -> of(SelectorPart.INDEX, content));
  }

  Expression encode() {
    List<Expression> fields = new ArrayList<>();
    for (Entry entry : entries) {
      fields.add(new Literal(UTF8String.fromString(entry.part.label()), DataTypes.StringType));
      fields.add(entry.value);
    }
    return new CreateNamedStruct(Scala.seq(fields));
  }

  /** The one expression that stock Spark would see here, if that is all there is. */
  Optional<Expression> soleIndex() {
    return entries.size() == 1 && entries.get(0).part == SelectorPart.INDEX
        ? Optional.of(entries.get(0).value)
        : Optional.empty();
  }

  boolean resolved() {
    return entries.stream().allMatch(entry -> entry.value.resolved());
  }

  List<Selector> selectors() {
    List<Selector> selectors = new ArrayList<>();
    Expression lower = null;
    for (Entry entry : entries) {
      switch (entry.part) {
        case INDEX -> selectors.add(Selector.index(entry.value));
        case ALL -> selectors.add(Selector.range(null, null));
        case FROM -> selectors.add(Selector.range(entry.value, null));
        case TO -> selectors.add(Selector.range(null, entry.value));
        case LOWER -> lower = entry.value;
        case UPPER -> selectors.add(Selector.range(lower, entry.value));
        case OR_PATH -> {}
      }
    }
    return selectors;
  }
}
