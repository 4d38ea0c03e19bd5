package io.github.ndarrayspark.udfs.internal.druid;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.select.Constructors;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.types.UTF8String;

/** Druid's functions between arrays and strings. */
final class Strings {
  private static final ArrayLayout STRINGS = ArrayLayout.of(DataTypes.StringType, 1);
  private static final UTF8String NULL_WORD = UTF8String.fromString("null");

  private Strings() {}

  /** Makes a scalar or vector argument one of strings, keeping a collation. */
  static void stringify(Arguments call, int index) {
    if (!(call.rank(index, 0, 1).element() instanceof StringType)) {
      call.castElements(index, DataTypes.StringType);
    }
  }

  /** Makes an argument a multi-value string: a vector of strings, or one standing alone. */
  static Arguments multiValue(Arguments call, int index) {
    stringify(call, index);
    call.set(index, Constructors.lift(call.get(index), 1));
    return call;
  }

  static Expression toMultiValue(Arguments call) {
    return multiValue(call, 0).call(call.get(0).dataType(), new Same());
  }

  static Expression join(Arguments call) {
    call.array(0);
    stringify(call, 0);
    call.string(1);
    return call.call(DataTypes.StringType, new Join());
  }

  static Expression split(Arguments call) {
    call.string(0);
    pattern(call);
    return call.call(STRINGS.type(), new Split());
  }

  static Expression filterByPattern(Arguments call) {
    pattern(call);
    return call.call(call.layout(0).type(), new Filter(true));
  }

  static Expression filterByPrefix(Arguments call) {
    call.string(1);
    return call.call(call.layout(0).type(), new Filter(false));
  }

  /** Requires the second argument to be a string, and a valid pattern if it is a constant. */
  private static void pattern(Arguments call) {
    call.string(1);
    if (call.get(1).foldable()) {
      new LastPattern().of((UTF8String) Foldables.valueOf(call.get(1)));
    }
  }

  /** Compiles a pattern only when it differs from the previous row's. */
  private static final class LastPattern {
    private UTF8String text;
    private Pattern pattern;

    Pattern of(UTF8String regex) {
      UTF8String wanted = regex == null ? UTF8String.EMPTY_UTF8 : regex;
      if (!wanted.equals(text)) {
        try {
          pattern = Pattern.compile(wanted.toString());
        } catch (PatternSyntaxException e) {
          throw ErrorClass.INVALID_ARGUMENT.atRuntime(
              "'%s' is not a regular expression: %s. Escape special characters with a backslash.",
              wanted, e.getDescription());
        }
        text = wanted.clone();
      }
      return pattern;
    }
  }

  private static Pattern pattern(Frame frame) {
    return frame.state(LastPattern.class, LastPattern::new).of(frame.getString(1));
  }

  private record Same() implements Kernel {
    @Override
    public void apply(Frame frame) {
      frame.returnObject(frame.getObject(0));
    }
  }

  private record Join() implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return argument == 1;
    }

    @Override
    public void apply(Frame frame) {
      ArrayData array = frame.getArray(0);
      UTF8String[] pieces = new UTF8String[array.numElements()];
      if (pieces.length == 1 && array.isNullAt(0)) {
        return;
      }
      Arrays.setAll(pieces, i -> array.isNullAt(i) ? NULL_WORD : array.getUTF8String(i));
      frame.returnObject(
          UTF8String.concatWs(
              frame.isNull(1) ? UTF8String.EMPTY_UTF8 : frame.getString(1), pieces));
    }
  }

  private record Split() implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return argument == 1;
    }

    @Override
    public void apply(Frame frame) {
      Items pieces = frame.cells(0, STRINGS);
      for (String piece : pattern(frame).split(frame.getString(0).toString(), 0)) {
        pieces.addObject(UTF8String.fromString(piece));
      }
      frame.returnObject(pieces.toArray());
    }
  }

  private record Filter(boolean byPattern) implements Kernel {
    @Override
    public void apply(Frame frame) {
      ArrayData array = frame.getArray(0);
      Pattern pattern = byPattern ? pattern(frame) : null;
      Items kept = frame.cells(0, STRINGS);
      for (int i = 0; i < array.numElements(); i++) {
        UTF8String value = array.isNullAt(i) ? null : array.getUTF8String(i);
        if (value != null
            && (byPattern
                ? pattern.matcher(value.toString()).matches()
                : value.startsWith(frame.getString(1)))) {
          kept.addObject(value);
        }
      }
      frame.returnObject(kept.toArray());
    }
  }
}
