package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.factor.RowValue.Traits;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Builds nodes. It gives the same node for the same work, so whatever factors share is computed
 * once, and it folds constants, so arrays of one size pay nothing for the handling of ragged ones.
 */
final class Graph {
  private static final Traits FLAG = Traits.of(DType.BOOL, false);
  private static final Traits DOUBLE = Traits.of(DType.FLOAT64, false);

  private final Map<Key, RowValue> nodes = new HashMap<>();

  private final Quotient failing = new Quotient(true);
  private final Quotient forgiving = new Quotient(false);

  private record Key(Op op, RowValue.Source source, List<RowValue> inputs, Traits traits) {}

  RowValue load(int column, int level, Traits traits) {
    return intern(new Key(null, new RowValue.Source(column, level), List.of(), traits));
  }

  RowValue constant(long value) {
    int bits = Long.SIZE + 1 - Long.numberOfLeadingZeros(value ^ (value >> 63));
    return constant(new Constant(value, false, false), new Traits(false, false, bits));
  }

  RowValue constant(double value) {
    return constant(new Constant(Double.doubleToRawLongBits(value), false, false), DOUBLE);
  }

  RowValue zero(boolean floating) {
    return floating ? constant(0.0) : constant(0L);
  }

  RowValue missing(boolean floating) {
    return constant(new Constant(0, true, false), (floating ? DOUBLE : FLAG).nullable(true));
  }

  /** Leaves to Spark every row in which it is chosen. */
  RowValue doubt(boolean floating) {
    return constant(new Constant(0, false, true), floating ? DOUBLE : FLAG);
  }

  /** Applies an operation, whose result may be NULL if the traits or any input say so. */
  RowValue strict(Op op, Traits traits, RowValue... inputs) {
    boolean nullable = traits.isNullable() || Stream.of(inputs).anyMatch(RowValue::isNullable);
    return apply(op, traits.nullable(nullable), inputs);
  }

  /** Applies an operation that may fail, and so must not run before there are rows. */
  RowValue opaque(Op op, Traits traits, List<RowValue> inputs) {
    return intern(new Key(op, null, List.copyOf(inputs), traits));
  }

  RowValue floats(Floats op, RowValue... inputs) {
    return strict(op, DOUBLE, inputs);
  }

  /** Adds, subtracts or multiplies integers, with a check only if they might pass so many bits. */
  RowValue integers(Longs op, RowValue a, RowValue b, int bits) {
    int needed = op == Longs.MULTIPLY ? productBits(a, b) : Math.max(a.bits(), b.bits()) + 1;
    Traits traits = new Traits(false, false, Math.min(needed, bits));
    return strict(needed > bits ? new Checked(op, bits) : op, traits, a, b);
  }

  RowValue add(RowValue a, RowValue b) {
    return a.isFloating() ? floats(Floats.ADD, a, b) : integers(Longs.ADD, a, b, Long.SIZE);
  }

  RowValue subtract(RowValue a, RowValue b) {
    return a.isFloating()
        ? floats(Floats.SUBTRACT, a, b)
        : integers(Longs.SUBTRACT, a, b, Long.SIZE);
  }

  /** Of doubles. */
  RowValue multiply(RowValue a, RowValue b) {
    return floats(Floats.MULTIPLY, a, b);
  }

  /** Of doubles, or the remainder of longs. */
  RowValue quotient(RowValue a, RowValue b, boolean failsOnZero) {
    if (a.isFloating() && b.op instanceof Constant by && by.bits() << 1 != 0) {
      return floats(Floats.DIVIDE, a, b);
    }
    return strict(failsOnZero ? failing : forgiving, a.traits.nullable(!failsOnZero), a, b);
  }

  RowValue toDouble(RowValue value) {
    if (value.isFloating()) {
      return value;
    }
    return value.source != null && value.source.level() != Series.SIZES
        ? load(value.source.column(), value.source.level(), DOUBLE.nullable(value.isNullable()))
        : strict(Conversions.TO_DOUBLE, DOUBLE, value);
  }

  RowValue less(RowValue a, RowValue b) {
    return strict(a.isFloating() ? Conversions.LESS : Longs.LESS, FLAG, a, b);
  }

  RowValue different(RowValue a, RowValue b) {
    return strict(Longs.DIFFERENT, FLAG, key(a), key(b));
  }

  RowValue not(RowValue flag) {
    RowValue one = constant(1L);
    return flag.op == Longs.XOR && flag.inputs.get(1).equals(one)
        ? flag.inputs.get(0)
        : strict(Longs.XOR, FLAG, flag, one);
  }

  /** SQL's AND, which does not look at the second where the first is false. */
  RowValue and(RowValue a, RowValue b) {
    RowValue no = constant(0L);
    if (!a.isNullable()) {
      return choose(a, b, no);
    }
    return choose(not(a), no, choose(not(b), no, strict(Longs.AND, FLAG, a, b)));
  }

  RowValue isPresent(RowValue value) {
    boolean isSure = !value.isNullable() && !value.mayBeInDoubt;
    return isSure ? constant(1L) : apply(Choices.IS_PRESENT, FLAG, value);
  }

  RowValue coalesce(RowValue a, RowValue b) {
    if (!a.isNullable()) {
      return a;
    }
    return apply(Choices.COALESCE, either(a, b).nullable(b.isNullable()), a, b);
  }

  /** SQL's IF: a NULL condition is false. */
  RowValue choose(RowValue condition, RowValue yes, RowValue no) {
    RowValue flag = coalesce(condition, constant(0L));
    if (flag.op instanceof Constant known && !known.isInDoubt()) {
      return known.bits() == 0 ? no : yes;
    }
    return apply(Choices.IF, either(yes, no), flag, yes, no);
  }

  /** The value where the condition holds, and NULL elsewhere. */
  RowValue onlyIf(RowValue condition, RowValue value) {
    return choose(condition, value, missing(value.isFloating()));
  }

  /** The least or greatest that is not NULL, and the first of equals; null for no values. */
  RowValue extreme(List<RowValue> values, boolean isLeast) {
    RowValue best = null;
    for (RowValue next : values) {
      best =
          best == null
              ? next
              : choose(isLeast ? less(next, best) : less(best, next), next, coalesce(best, next));
    }
    return best;
  }

  private RowValue key(RowValue value) {
    return value.isFloating()
        ? strict(Conversions.TO_KEY, Traits.of(DType.INT64, false), value)
        : value;
  }

  private RowValue constant(Constant value, Traits traits) {
    return intern(new Key(value, null, List.of(), traits));
  }

  private RowValue apply(Op op, Traits traits, RowValue... inputs) {
    if (!Stream.of(inputs).allMatch(input -> input.op instanceof Constant)) {
      return intern(new Key(op, null, List.of(inputs), traits));
    }
    Lane[] in = new Lane[inputs.length];
    for (int i = 0; i < in.length; i++) {
      in[i] = new Lane(inputs[i].isFloating(), 1);
      inputs[i].op.run(null, in[i], 1);
    }
    Lane out = new Lane(traits.isFloating(), 1);
    op.run(in, out, 1);
    if (out.doubts.get(0)) {
      return doubt(out.isFloating());
    } else if (out.nulls.get(0)) {
      return missing(out.isFloating());
    }
    return out.isFloating() ? constant(out.doubles[0]) : constant(out.longs[0]);
  }

  private RowValue intern(Key key) {
    return nodes.computeIfAbsent(key, k -> new RowValue(k.op, k.source, k.inputs, k.traits));
  }

  private static Traits either(RowValue a, RowValue b) {
    return new Traits(
        a.isFloating(), a.isNullable() || b.isNullable(), Math.max(a.bits(), b.bits()));
  }

  private static int productBits(RowValue a, RowValue b) {
    if (isFlag(a)) {
      return b.bits();
    }
    return isFlag(b) ? a.bits() : a.bits() + b.bits();
  }

  private static boolean isFlag(RowValue node) {
    return node.op == Conversions.LESS
        || node.op == Longs.LESS
        || node.op == Longs.DIFFERENT
        || node.op == Longs.XOR;
  }
}
