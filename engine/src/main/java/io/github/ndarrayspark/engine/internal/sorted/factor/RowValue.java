package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.List;

/** One value a row, in a {@link Graph}. Nodes are compared by identity. */
final class RowValue {
  /** Null for a load. */
  final Op op;

  final List<RowValue> inputs;
  final Traits traits;

  /** Null unless it is a load. */
  final Source source;

  final boolean mayBeInDoubt;

  /**
   * What is known of the values.
   *
   * @param bits how many an integer needs, with its sign
   */
  record Traits(boolean isFloating, boolean isNullable, int bits) {
    static Traits of(DType type, boolean isNullable) {
      int bits =
          switch (type.kind()) {
            case BOOL -> 2;
            case INT8 -> Byte.SIZE;
            case INT16 -> Short.SIZE;
            default -> Words.width(type);
          };
      return new Traits(type.isFloating(), isNullable, bits);
    }

    Traits nullable(boolean nullable) {
      return new Traits(isFloating, nullable, bits);
    }
  }

  /** A level of a column, or its sizes. */
  record Source(int column, int level) {}

  RowValue(Op op, Source source, List<RowValue> inputs, Traits traits) {
    this.op = op;
    this.source = source;
    this.inputs = inputs;
    this.traits = traits;
    this.mayBeInDoubt =
        (op != null && op.mayDoubt()) || inputs.stream().anyMatch(input -> input.mayBeInDoubt);
  }

  boolean isFloating() {
    return traits.isFloating;
  }

  boolean isNullable() {
    return traits.isNullable;
  }

  int bits() {
    return traits.bits;
  }
}
