package io.github.ndarrayspark.udfs.internal.select;

import java.io.Serializable;
import java.util.List;

/**
 * The selector of one axis, once its types are known.
 *
 * @param first the number of the argument that holds the index or the lower bound
 * @param last the number of the argument that holds the upper bound
 */
record AxisSelector(Form form, int first, int last) implements Serializable {
  /** In place of an argument's number. */
  static final int ABSENT = -1;

  enum Form {
    INDEX,
    RANGE,
    MASK,
    POSITIONS
  }

  String sql(List<String> arguments) {
    String from = first == ABSENT ? "" : arguments.get(first);
    return form == Form.RANGE ? from + ":" + (last == ABSENT ? "" : arguments.get(last)) : from;
  }
}
