package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Merges two price ladders, giving for each price its position in either, or -1. */
record RowAlign(ArrayLayout layout, Dialect dialect) implements Kernel {
  private static final ArrayLayout POSITIONS = ArrayLayout.of(DataTypes.IntegerType, 1);
  private static final int HOW = 2;

  private enum Mode {
    BID(true, false),
    ALLBID(true, true),
    ASK(false, false),
    ALLASK(false, true);

    private final boolean descending;
    private final boolean keepsAll;

    Mode(boolean descending, boolean keepsAll) {
      this.descending = descending;
      this.keepsAll = keepsAll;
    }
  }

  /** Remembers the last mode, which seldom changes from row to row. */
  private static final class ModeReader {
    private UTF8String text;
    private Mode mode;

    Mode read(UTF8String how) {
      if (how == null || !how.equals(text)) {
        mode =
            Arrays.stream(Mode.values())
                .filter(each -> each.name().equalsIgnoreCase(String.valueOf(how)))
                .findFirst()
                .orElseThrow(
                    () ->
                        ErrorClass.INVALID_ARGUMENT.atRuntime(
                            "rowAlign has no mode %s. Use 'bid', 'allBid', 'ask' or 'allAsk'.",
                            how == null ? "NULL" : "'" + how + "'"));
        text = how.copy();
      }
      return mode;
    }
  }

  static Expression build(Arguments call) {
    Arguments arguments = new RowOptions(call, HOW, "how").arguments();
    RowArguments.vector(arguments, 0);
    RowArguments.vector(arguments, 1);
    DataType element = arguments.commonElement(0, 1);
    arguments.castElements(0, element);
    ArrayLayout layout = arguments.castElements(1, element);
    RowOrder.require(arguments, 0);
    arguments.string(HOW);
    if (arguments.get(HOW).foldable()) {
      new ModeReader().read((UTF8String) Foldables.valueOf(arguments.get(HOW)));
    }
    return arguments.call(
        new StructType().add("left", POSITIONS.type()).add("right", POSITIONS.type()),
        new RowAlign(layout, arguments.dialect()));
  }

  @Override
  public boolean acceptsNull(int argument) {
    return true;
  }

  @Override
  public void apply(Frame frame) {
    Mode mode = frame.state(ModeReader.class, ModeReader::new).read(frame.getString(HOW));
    RowOrder order = frame.state(RowOrder.class, () -> new RowOrder(layout));
    Items left = RowArguments.read(frame, 0, layout).normalize(dialect);
    Items right = RowArguments.read(frame, 1, layout).normalize(dialect);
    Items inLeft = frame.cells(2, POSITIONS);
    Items inRight = frame.cells(3, POSITIONS);
    int leftDepth = depth(left);
    int rightDepth = depth(right);
    // A ladder without levels sets no limit to the depth that both can see.
    boolean toTheEnd = mode.keepsAll || leftDepth == 0 || rightDepth == 0;
    int i = 0;
    int j = 0;
    while (toTheEnd ? (i < leftDepth || j < rightDepth) : (i < leftDepth && j < rightDepth)) {
      if (i < leftDepth && left.isNull(i)) {
        i++;
      } else if (j < rightDepth && right.isNull(j)) {
        j++;
      } else {
        int lead;
        if (i == leftDepth || j == rightDepth) {
          lead = i < leftDepth ? 1 : -1;
        } else {
          lead =
              mode.descending ? order.compare(left, i, right, j) : order.compare(right, j, left, i);
        }
        inLeft.addLong(lead >= 0 ? i++ : -1);
        inRight.addLong(lead <= 0 ? j++ : -1);
      }
    }
    frame.returnObject(new GenericInternalRow(new Object[] {inLeft.toArray(), inRight.toArray()}));
  }

  /** The length without the zeros and NULLs that pad the end. */
  private int depth(Items ladder) {
    int depth = ladder.size();
    while (depth > 0 && (ladder.isNull(depth - 1) || isZero(ladder, depth - 1))) {
      depth--;
    }
    return depth;
  }

  private boolean isZero(Items ladder, int level) {
    return layout.isNumeric()
        && switch (ladder.lane()) {
          case LONG -> ladder.longs()[level] == 0;
          case DOUBLE -> ladder.doubles()[level] == 0;
          case OBJECT -> ((Decimal) ladder.objects()[level]).isZero();
        };
  }
}
