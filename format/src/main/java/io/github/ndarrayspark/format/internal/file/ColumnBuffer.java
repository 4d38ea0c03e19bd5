package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.encoding.Lattice;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Compatibility;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Precision;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.format.internal.wasm.AttachedEncoding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One column of the tiles of a file that is still in memory: their pages and statistics. */
final class ColumnBuffer {
  private static final byte[] NOTHING = Blobs.page(new byte[0]);

  private final DType type;
  private final DType sumType;
  private final AttachedEncoding attached;

  /** Null if the column keeps to the encodings of format 1. */
  private final List<Lattice> lattices;

  private final List<byte[]> pages = new ArrayList<>();
  private final Map<String, VectorBuilder> statistics = new HashMap<>();
  private ColumnRange range;
  private boolean hasData;
  private boolean hasGridEncodings;

  ColumnBuffer(ArraySchema schema, int column, Storage storage) {
    attached = AttachedEncoding.of(schema, column, storage);
    lattices =
        column < schema.rank() || Compatibility.isFormat1(schema)
            ? null
            : latticesOf(schema.field(column));
    type = Cells.typeOf(schema, column);
    sumType = Columns.sumType(schema, column);
    statistics.put(Columns.SIZE, new VectorBuilder(DType.INT32));
    if (ColumnRange.covers(type)) {
      statistics.put(Columns.MIN, new VectorBuilder(type));
      statistics.put(Columns.MAX, new VectorBuilder(type));
    }
    if (Columns.countsNulls(schema, column)) {
      statistics.put(Columns.NULL_COUNT, new VectorBuilder(DType.INT32));
    }
    if (sumType != null) {
      statistics.put(Columns.SUM, new VectorBuilder(sumType));
    }
  }

  /**
   * Adds a tile, and says how many bytes it took.
   *
   * @param values null where the statistics tell them all
   * @param tileRange null where the type has none
   */
  int add(Vector values, int[] shape, ColumnRange tileRange) {
    byte[] page = values == null ? NOTHING : page(encode(values, shape), shape);
    hasData |= values != null;
    pages.add(page);
    statistics.get(Columns.SIZE).addInt(page.length);
    if (tileRange != null) {
      range = range == null ? tileRange : range.union(tileRange);
      statistics.get(Columns.MIN).add(bound(tileRange.min(), tileRange.minBytes()));
      statistics.get(Columns.MAX).add(bound(tileRange.max(), tileRange.maxBytes()));
    }
    if (statistics.containsKey(Columns.NULL_COUNT)) {
      statistics.get(Columns.NULL_COUNT).addInt(values.nullCount());
    }
    if (sumType != null) {
      statistics.get(Columns.SUM).add(sum(values));
    }
    return page.length;
  }

  /** The range over all tiles, or null where the type has none. */
  ColumnRange range() {
    return range;
  }

  boolean hasGridEncodings() {
    return hasGridEncodings;
  }

  void write(String group, String name, ParquetOutput out) throws IOException {
    if (group.equals(Columns.DATA) && hasData) {
      out.addPages(group, name, pages);
    } else if (statistics.containsKey(group) && (hasData || !group.equals(Columns.SIZE))) {
      out.addValues(group, name, statistics.get(group).build());
    }
  }

  private byte[] page(byte[] encoded, int[] shape) {
    return shape != null && Words.isFixedWidth(type.physical())
        ? Blobs.pageInParts(encoded)
        : Blobs.page(encoded);
  }

  private byte[] encode(Vector values, int[] shape) {
    byte[] byModule = attached == null ? null : attached.tryEncode(values);
    if (byModule != null || lattices == null) {
      return byModule == null ? Codec.encode(values, shape) : byModule;
    }
    Codec.Encoded encoded = Codec.encodeTile(values, shape, lattices);
    hasGridEncodings |= encoded.hasGridEncodings();
    return encoded.bytes();
  }

  private static List<Lattice> latticesOf(Field field) {
    List<Lattice> likely = new ArrayList<>();
    Precision.of(field)
        .filter(precision -> precision.kind() == Precision.Kind.ABSOLUTE_ERROR)
        .ifPresent(
            precision ->
                likely.add(new Lattice(precision.step(), 0, field.type().equals(DType.FLOAT32))));
    Optional<String> scale =
        field.type().isFloating() ? field.note("scale_factor") : Optional.empty();
    Optional<String> offset =
        field.type().isFloating() ? field.note("add_offset") : Optional.empty();
    if (scale.isPresent() || offset.isPresent()) {
      likely.addAll(Lattice.ofPacking(scale.orElse("1"), offset.orElse("-0.0")));
    }
    return likely;
  }

  private Object bound(long key, byte[] bytes) {
    if (type.physical() == Physical.BYTES) {
      return bytes == null ? new byte[0] : bytes;
    }
    return Values.ofKey(type, key);
  }

  /** Four sums, so that no addition waits for the one before. */
  private static double sum(float[] values, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      first += values[i];
      second += values[i + 1];
      third += values[i + 2];
      fourth += values[i + 3];
    }
    for (; i < length; i++) {
      first += values[i];
    }
    return (first + second) + (third + fourth);
  }

  /** Integer sums wrap; readers use one only where the bounds rule that out. */
  static Number sum(Vector values) {
    if (values.type().isInteger()) {
      long[] keys = Values.keys(values);
      long sum = 0;
      for (int i = 0; i < values.length(); i++) {
        sum += values.isNull(i) ? 0 : keys[i];
      }
      return sum;
    } else if (values instanceof FloatVector floats && values.validity() == null) {
      return sum(floats.values(), values.length());
    }
    double sum = 0;
    for (int i = 0; i < values.length(); i++) {
      if (!values.isNull(i)) {
        sum +=
            values instanceof FloatVector floats
                ? floats.values()[i]
                : ((DoubleVector) values).values()[i];
      }
    }
    return sum;
  }
}
