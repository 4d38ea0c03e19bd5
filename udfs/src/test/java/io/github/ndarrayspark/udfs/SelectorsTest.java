package io.github.ndarrayspark.udfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import io.github.ndarrayspark.udfs.internal.select.Selector;
import io.github.ndarrayspark.udfs.internal.select.Selectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random selectors on random arrays, ragged or not, against a model made of lists. */
class SelectorsTest {
  private static final String REFUSED = "refused";
  private static final List<DataType> ELEMENTS =
      List.of(DataTypes.DoubleType, DataTypes.IntegerType, DataTypes.StringType);

  private enum Form {
    INDEX,
    RANGE,
    FROM,
    UP_TO,
    MASK,
    POSITIONS
  }

  private record Choice(Form form, Integer first, Integer last, List<Object> items) {}

  private final Random random = new Random(3);

  @BeforeAll
  static void startSpark() {
    SparkSession.setActiveSession(Sql.spark());
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void selectorsAgreeWithTheModel(Dialect dialect) {
    assertThat(SQLConf.get().ansiEnabled()).isTrue();
    int answered = 0;
    for (int trial = 0; trial < 40; trial++) {
      ArrayLayout input = ArrayLayout.of(ELEMENTS.get(trial % 3), 1 + random.nextInt(4));
      List<Form> forms =
          random
              .ints(1 + random.nextInt(input.rank()), 0, 8)
              .mapToObj(i -> Form.values()[i % Form.values().length])
              .toList();
      List<DataType> types = new ArrayList<>(List.of(input.type()));
      Expression select =
          Selectors.select(
              new BoundReference(0, input.type(), true),
              forms.stream().map(form -> selector(form, types)).toList(),
              dialect);
      UnsafeProjection generated = UnsafeProjection.create(select);
      UnsafeProjection toUnsafe = UnsafeProjection.create(types.toArray(DataType[]::new));
      for (int row = 0; row < 100; row++) {
        int[] shape = random.ints(input.rank(), 1, 5).toArray();
        List<Object> array = array(shape, 0, input.element(), row % 3 == 0);
        List<Choice> choices =
            IntStream.range(0, forms.size()).mapToObj(i -> choose(forms.get(i), shape[i])).toList();
        InternalRow values =
            row % 2 == 0 ? row(array, choices) : toUnsafe.apply(row(array, choices));
        String expected = new Model(dialect, choices).answer(array, input.rank());
        DataType type = select.dataType();
        assertThat(
                List.of(
                    print(() -> generated.apply(values).get(0, type), type),
                    print(() -> select.eval(values), type),
                    print(() -> InternalRow.copyValue(select.eval(values)), type)))
            .as("%s of %s", choices, array)
            .containsOnly(expected);
        answered += expected.equals(REFUSED) || expected.equals("null") ? 0 : 1;
      }
    }
    assertThat(answered).isGreaterThan(1000);
  }

  @Test
  void slicesAndTransposesReadNoElementUntilTheyAreWritten() {
    AtomicInteger reads = new AtomicInteger();
    ArrayData run =
        new GenericArrayData(new double[100]) {
          @Override
          public double getDouble(int index) {
            reads.incrementAndGet();
            return index;
          }
        };
    InternalRow row =
        new GenericInternalRow(new Object[] {new GenericArrayData(new Object[] {run, run}), 7});
    Expression matrix = new BoundReference(0, ArrayLayout.of(DataTypes.DoubleType, 2).type(), true);
    Selector from = Selector.range(new BoundReference(1, DataTypes.IntegerType, true), null);
    Expression slice =
        Selectors.select(matrix, List.of(Selector.range(null, null), from), Dialect.SPARK);
    Expression transposed =
        Definitions.build("transpose", "transpose", List.of(slice), Dialect.SPARK);

    ArrayData view = (ArrayData) transposed.eval(row);

    assertThat(reads).hasValue(0);
    assertThat(view.getArray(3).getDouble(1)).isEqualTo(10);
    assertThat(reads).hasValue(1);
  }

  @Test
  void paddingIsLimitedOverAllAxesTogether() {
    Expression matrix =
        new BoundReference(0, ArrayLayout.of(DataTypes.IntegerType, 2).type(), true);
    Selector range = Selector.range(null, new BoundReference(1, DataTypes.IntegerType, true));
    Expression slice = Selectors.select(matrix, List.of(range, range), Dialect.DOLPHINDB);
    Object rows = internal(List.of(List.of(1), List.of(2), List.of(3)));

    for (int end : new int[] {Integer.MAX_VALUE, SizeLimits.MAX_ELEMENTS / 2}) {
      assertThatThrownBy(() -> slice.eval(new GenericInternalRow(new Object[] {rows, end})))
          .hasMessageStartingWith("[NDARRAY_LIMIT_EXCEEDED]");
    }
  }

  @Test
  void questDbTakesOnlyWholeDoublesAsPositions() {
    Expression vector = new BoundReference(0, ArrayLayout.of(DataTypes.DoubleType, 1).type(), true);
    Expression select = Selectors.select(vector, List.of(Selector.index(vector)), Dialect.QUESTDB);

    assertThat(print(() -> select.eval(row(List.of(2.0, 1.0), List.of())), select.dataType()))
        .isEqualTo("[1.0, 2.0]");
    assertThatThrownBy(() -> select.eval(row(List.of(1.5), List.of())))
        .hasMessageContaining("1.5 is not a whole number");
  }

  private static Selector selector(Form form, List<DataType> types) {
    Function<DataType, Expression> column =
        type -> {
          types.add(type);
          return new BoundReference(types.size() - 1, type, true);
        };
    DataType integer = DataTypes.IntegerType;
    return switch (form) {
      case INDEX -> Selector.index(column.apply(integer));
      case RANGE -> Selector.range(column.apply(integer), column.apply(integer));
      case FROM -> Selector.range(column.apply(integer), null);
      case UP_TO -> Selector.range(null, column.apply(integer));
      case MASK -> Selector.index(column.apply(DataTypes.createArrayType(DataTypes.BooleanType)));
      case POSITIONS -> Selector.index(column.apply(DataTypes.createArrayType(integer)));
    };
  }

  private Choice choose(Form form, int length) {
    List<Object> items = new ArrayList<>();
    for (int i = 0; i < (form == Form.MASK ? length : form == Form.POSITIONS ? 2 : 0); i++) {
      items.add(
          random.nextInt(8) == 0
              ? null
              : form == Form.MASK ? random.nextBoolean() : position(length));
    }
    return new Choice(
        form,
        Set.of(Form.INDEX, Form.RANGE, Form.FROM).contains(form) ? position(length) : null,
        form == Form.RANGE || form == Form.UP_TO ? position(length + 2) : null,
        items);
  }

  private Integer position(int length) {
    return random.nextInt(4) == 0 ? random.nextInt(13) - 6 : random.nextInt(length + 1);
  }

  private List<Object> array(int[] shape, int axis, DataType element, boolean ragged) {
    List<Object> items = new ArrayList<>();
    for (int i = ragged ? random.nextInt(5) : shape[axis]; i > 0; i--) {
      int value = random.nextInt(100);
      if (value < 10 && (ragged || axis == shape.length - 1)) {
        items.add(null);
      } else if (axis < shape.length - 1) {
        items.add(array(shape, axis + 1, element, ragged));
      } else {
        items.add(
            List.of(value / 4.0, value, UTF8String.fromString("s" + value))
                .get(ELEMENTS.indexOf(element)));
      }
    }
    return items;
  }

  private static InternalRow row(List<Object> array, List<Choice> choices) {
    List<Object> values = new ArrayList<>(List.of(array));
    for (Choice choice : choices) {
      Stream.of(choice.first, choice.last).filter(Objects::nonNull).forEach(values::add);
      if (choice.form == Form.MASK || choice.form == Form.POSITIONS) {
        values.add(choice.items);
      }
    }
    return new GenericInternalRow(values.stream().map(SelectorsTest::internal).toArray());
  }

  private static Object internal(Object value) {
    return value instanceof List<?> items
        ? new GenericArrayData(items.stream().map(SelectorsTest::internal).toArray())
        : value;
  }

  /** Only making the value may fail: reading a view must not. */
  private static String print(Supplier<Object> result, DataType type) {
    Object value;
    try {
      value = result.get();
    } catch (ArrayFunctionException e) {
      return REFUSED;
    }
    return Sql.print(CatalystTypeConverters.convertToScala(value, type));
  }

  /** The table of dialects, spelled out. */
  private static final class Model {
    private final Dialect dialect;
    private final List<Choice> choices;
    private boolean refused;
    private boolean missed;
    private boolean reached;

    Model(Dialect dialect, List<Choice> choices) {
      this.dialect = dialect;
      this.choices = choices;
    }

    String answer(List<Object> array, int rank) {
      for (Choice choice : choices) {
        List<Integer> bounds =
            Stream.of(choice.first, choice.last).filter(Objects::nonNull).toList();
        if (dialect == Dialect.QUESTDB && (bounds.contains(0) || choice.items.contains(0))) {
          return REFUSED;
        }
        if (dialect == Dialect.DOLPHINDB
            && choice.form != Form.INDEX
            && bounds.stream().anyMatch(b -> b < 0)) {
          return REFUSED;
        }
      }
      Object result = select(array, 0);
      boolean subArray = choices.stream().filter(c -> c.form == Form.INDEX).count() < rank;
      if (dialect == Dialect.QUESTDB && subArray && missed && !reached && !refused) {
        return "[]";
      }
      return refused ? REFUSED : String.valueOf(result);
    }

    private Object select(Object value, int axis) {
      if (axis == choices.size()) {
        reached = true;
        return value;
      }
      if (!(value instanceof List<?> items)) {
        return null;
      }
      Choice choice = choices.get(axis);
      int length = items.size();
      if (choice.form == Form.INDEX) {
        int at = index(choice.first, length);
        missed |= at < 0;
        return at < 0 ? null : select(items.get(at), axis + 1);
      }
      IntStream positions;
      if (choice.form == Form.MASK) {
        refused |= choice.items.size() != length;
        positions =
            IntStream.range(0, choice.items.size())
                .filter(i -> Objects.equals(choice.items.get(i), true));
      } else if (choice.form == Form.POSITIONS) {
        positions =
            choice.items.stream().mapToInt(i -> i == null ? -1 : index((Integer) i, length));
      } else {
        positions =
            IntStream.range(bound(choice.first, 0, length), bound(choice.last, length, length));
      }
      reached |= axis == choices.size() - 1 && choice.form != Form.POSITIONS;
      return positions
          .mapToObj(i -> i >= 0 && i < length ? select(items.get(i), axis + 1) : null)
          .toList();
    }

    private int index(int written, int length) {
      int at = dialect != Dialect.QUESTDB ? written : written > 0 ? written - 1 : written + length;
      boolean inside = at >= 0 && at < length;
      refused |= !inside && dialect == Dialect.SPARK;
      return inside ? at : -1;
    }

    private int bound(Integer written, int omitted, int length) {
      if (written == null) {
        return omitted;
      }
      if (written < 0) {
        return Math.max(0, written + length);
      }
      int at = dialect == Dialect.QUESTDB ? written - 1 : written;
      return dialect == Dialect.DOLPHINDB ? at : Math.min(at, length);
    }
  }
}
