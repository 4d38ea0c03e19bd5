package io.github.ndarrayspark.format.golden;

import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.List;
import java.util.function.IntFunction;

/** Columns of one 8 x 256 tile that were written with every encoding. They must never change. */
final class EncodingColumns {
  static final int ROWS = 8;
  static final int WIDTH = 256;

  /** An attribute, and its value in each cell. */
  record Column(Field field, IntFunction<Object> value) {}

  static final List<Column> ALL =
      List.of(
          column("noise", "FLOAT64", i -> i % 40 == 0 ? Double.longBitsToDouble(hash(i)) : null),
          column("steps", "INT64", i -> 5_000_000_000L - 3L * i),
          column("packed", "INT32", i -> below(32, i) - 7),
          column("wide", "INT64", i -> hash(i / 3) >> 20),
          column("lots", "INT32", i -> 100 * below(64, i) + (i % 50 == 0 ? 37 : 0)),
          column("ridges", "INT32", i -> below(4000, i % WIDTH) + i / WIDTH * below(3, i % WIDTH)),
          column(
              "noisy",
              "INT32",
              i -> below(900, i % WIDTH + 5000) + below(900, i / WIDTH + 9000) + below(24, i)),
          column("runs", "INT32", i -> below(1000, i / 90 + i / 170)),
          column("names", "STRING", i -> "a rather long name, number " + below(4, i)),
          column("skewed", "INT32", i -> i % 9 == 0 ? 70_000 : 100_000 / (1 + below(100_000, i))),
          column("cents", "FLOAT32", i -> i % 300 == 7 ? Float.NaN : below(64, i) / 100f),
          column("scaled", "FLOAT64", i -> i % 31 == 0 ? null : (700 + below(256, i)) * 0.01),
          column("singly", "FLOAT64", i -> below(256, i) * (double) 0.01f),
          column("summed", "FLOAT64", i -> (9_000_000_000L + below(512, i)) / 100.0 + 0.1 + 0.2),
          column("smooth", "FLOAT32", i -> (float) (280 + StrictMath.sin(i / 900.0) / 3)),
          column("flicker", "FLOAT64", EncodingColumns::flicker),
          column("stretch", "INT64", i -> hash(i % 700)),
          column("flags", "BOOL", i -> below(2, i % 96) == 0),
          column("sparse_flags", "BOOL", i -> below(12, i) == 0),
          column("book", "INT32[]", i -> List.of(500 + i / 7, 499 + i / 7, 497 + i / 7)),
          column("ragged", "INT32[]", i -> List.of(i, 7, 9, 11).subList(0, 1 + below(4, i))),
          column("tags", "STRING[]", i -> i % 5 == 0 ? List.of("tag " + i) : List.of()));

  private EncodingColumns() {}

  private static Column column(String name, String type, IntFunction<Object> value) {
    return new Column(Field.of(name, DType.parse(type)), value);
  }

  /** A window of twelve bits that changes at random and moves now and then. */
  private static Object flicker(int cell) {
    long bits = Double.doubleToRawLongBits(Math.E);
    for (int i = 0; i <= cell; i++) {
      bits ^= (1L + below(4095, i)) << (i / 50 * 7 % 40);
    }
    return Double.longBitsToDouble(bits);
  }

  private static int below(int bound, int seed) {
    return Math.floorMod(hash(seed), bound);
  }

  private static long hash(int seed) {
    long mixed = (seed + 1L) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 31)) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 29);
  }
}
