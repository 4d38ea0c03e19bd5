package io.github.ndarrayspark.engine.internal.store;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Spreader;
import io.github.ndarrayspark.format.internal.tile.TupleIds;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;

/** Numbers the distinct rows of some scalar columns, which are equal as Spark's keys are. */
public final class Tuples {
  /** With one more part for the flags of NULLs. */
  private final TupleIds ids;

  private final List<Map<ByteBuffer, Long>> texts = new ArrayList<>();
  private final Vector[] lastValues;
  private final long[][] lastKeys;
  private int[] found = {};

  /** Takes at most 64 columns. */
  public Tuples(int width) {
    ids = new TupleIds(width + 1);
    lastValues = new Vector[width];
    lastKeys = new long[width][];
    IntStream.range(0, width).forEach(column -> texts.add(new HashMap<>()));
  }

  /** Whether the values of a type can be keys. */
  public static boolean takes(DataType type) {
    return type instanceof AtomicType
        && Schemas.toType(type) != null
        && (!(type instanceof StringType) || type.equals(DataTypes.StringType));
  }

  public int size() {
    return ids.size();
  }

  /** The number of each chosen cell's row, new if need be. The result lasts until the next call. */
  public int[] add(List<Column> columns, Rows rows, int length) {
    return number(columns, rows, length, true);
  }

  /** As {@link #add}, but -1 for a row that has no number. */
  public int[] find(List<Column> columns, Rows rows, int length) {
    return number(columns, rows, length, false);
  }

  private int[] number(List<Column> columns, Rows rows, int length, boolean adds) {
    int width = columns.size();
    found = found.length < length ? new int[length] : found;
    int[][] codes = new int[width][];
    long[][] validity = new long[width][];
    for (int column = 0; column < width; column++) {
      Vector values = columns.get(column).values();
      if (values != lastValues[column]) {
        lastValues[column] = values;
        lastKeys[column] = keysOf(values, texts.get(column), adds);
      }
      codes[column] = columns.get(column).codes();
      validity[column] = values.validity();
    }
    long[] tuple = new long[width + 1];
    int id = -1;
    for (int k = 0; k < rows.count(); k++) {
      int row = rows.at(k);
      long nulls = 0;
      long changes = k == 0 ? 1 : 0;
      for (int column = 0; column < width; column++) {
        int place = codes[column] == null ? row : codes[column][row];
        long key = 0;
        if (place < 0 || (validity[column] != null && !Bits.get(validity[column], place))) {
          nulls |= 1L << column;
        } else {
          key = lastKeys[column][place];
        }
        changes |= key ^ tuple[column];
        tuple[column] = key;
      }
      if (changes != 0 || nulls != tuple[width]) {
        tuple[width] = nulls;
        id = adds ? ids.idOf(tuple) : ids.find(tuple);
      }
      found[row] = id;
    }
    return found;
  }

  private static long[] keysOf(Vector values, Map<ByteBuffer, Long> known, boolean adds) {
    if (!(values instanceof BytesVector text)) {
      return Values.keys(values);
    }
    long[] keys = new long[values.length()];
    int[] offsets = text.offsets();
    for (int i = 0; i < keys.length; i++) {
      Long key = known.get(ByteBuffer.wrap(text.bytes(), offsets[i], offsets[i + 1] - offsets[i]));
      if (key == null && adds) {
        key = (long) known.size();
        known.put(ByteBuffer.wrap(text.value(i)), key);
      }
      keys[i] = key == null ? -1 : key;
    }
    return keys;
  }

  /** The keys that some maps make of a layout's, as columns. */
  public static List<Column> keysOf(Batch batch, List<AxisMap> maps, Spreader[] spreaders) {
    Layout layout = batch.layout();
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < maps.size(); i++) {
      AxisMap map = maps.get(i);
      long[] keys = layout.keys(map.axis());
      long[] targets = new long[layout.size(map.axis())];
      Arrays.setAll(targets, key -> map.apply(keys[key]));
      Vector values = new LongVector(DType.INT64, targets, targets.length, null);
      if (layout.isProduct()) {
        int[][] offsets = new int[layout.rank()][];
        offsets[map.axis()] = Rows.all(targets.length).toArray();
        spreaders[i] = spreaders[i] == null ? new Spreader() : spreaders[i];
        columns.add(Column.coded(values, spreaders[i].spread(layout, offsets)));
      } else {
        columns.add(Column.of(values));
      }
    }
    return columns;
  }
}
