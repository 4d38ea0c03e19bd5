package io.github.ndarrayspark.format.internal.tile;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Ranges;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.CellOrder;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TilerTest {
  private static final Field VALUE = Field.of("v", DType.INT64);

  @Test
  void curvesVisitTilesInTheirOwnOrders() {
    assertThat(corners(CellOrder.ROW_MAJOR, 4).subList(0, 5))
        .containsExactly("0,0", "0,1", "0,2", "0,3", "1,0");
    assertThat(corners(CellOrder.COL_MAJOR, 4).subList(0, 5))
        .containsExactly("0,0", "1,0", "2,0", "3,0", "0,1");
    assertThat(corners(CellOrder.Z_ORDER, 4).subList(0, 6))
        .containsExactly("0,0", "0,1", "1,0", "1,1", "0,2", "0,3");
  }

  @Test
  void hilbertCurveMovesOneStepAtATime() {
    List<Cells> tiles = cut(square(CellOrder.HILBERT, 16, 1, 10), grid(16));

    assertThat(tiles).hasSize(256);
    for (int i = 1; i < tiles.size(); i++) {
      assertThat(
              Math.abs(first(tiles.get(i), 0) - first(tiles.get(i - 1), 0))
                  + Math.abs(first(tiles.get(i), 1) - first(tiles.get(i - 1), 1)))
          .isOne();
    }
  }

  @ParameterizedTest
  @EnumSource(CellOrder.class)
  void crowdedDenseTileSplitsIntoFullBoxes(CellOrder order) {
    ArraySchema schema = square(order, 50, 1000, 100);

    List<Cells> tiles = cut(schema, grid(50));

    assertThat(tiles.stream().mapToInt(Cells::length).sum()).isEqualTo(2500);
    for (Cells tile : tiles) {
      Ranges ranges = column -> ColumnRange.of(tile.column(column));
      assertThat(tile.length()).isLessThanOrEqualTo(100);
      assertThat(Box.filledBy(schema, ranges.box(2), tile.length())).isNotNull();
    }
  }

  @ParameterizedTest
  @EnumSource(CellOrder.class)
  void bucketsAreBoundedAndFollowTheCurve(CellOrder order) {
    for (long extent : new long[] {4, 1000}) {
      ArraySchema schema = square(order, 50, extent, 16);
      TileGrid grid = new TileGrid(schema);
      Cells cells = grid(50);
      Buckets buckets =
          new Buckets(
              IntStream.range(0, 2500)
                  .mapToObj(cell -> new Buckets.Sample(grid.place(cells, cell, 0), 1))
                  .toList(),
              100);
      List<String> bucketed = new ArrayList<>();

      buckets.scatter(
          grid,
          cells,
          0,
          (bucket, piece) -> {
            assertThat(piece.length()).isLessThanOrEqualTo(100);
            cut(schema, piece).forEach(tile -> bucketed.add(describe(tile)));
          });

      assertThat(bucketed).isEqualTo(cut(schema, cells).stream().map(TilerTest::describe).toList());
      assertThat(buckets.shares(3)).isSorted().startsWith(0).endsWith(2);
    }
  }

  @Test
  void sortKeepsTheOrderOfEqualRows() {
    Random random = new Random(1);
    long[][] keys = {
      random.longs(5000).map(key -> key & 0x8000000000000003L).toArray(),
      random.longs(5000, 0, 9).toArray()
    };
    int[] rows = IntStream.range(0, 5000).toArray();

    new RowSorter(keys).sort(rows);

    Comparator<Integer> naive =
        Comparator.<Integer>comparingLong(row -> keys[0][row])
            .thenComparingLong(row -> keys[1][row]);
    assertThat(rows)
        .isEqualTo(IntStream.range(0, 5000).boxed().sorted(naive).mapToInt(row -> row).toArray());
  }

  private static String describe(Cells tile) {
    return first(tile, 0) + "," + first(tile, 1) + " x " + tile.length();
  }

  private static List<String> corners(CellOrder order, int side) {
    return cut(square(order, side, 1, 10), grid(side)).stream()
        .map(tile -> first(tile, 0) + "," + first(tile, 1))
        .toList();
  }

  private static long first(Cells tile, int column) {
    return Values.key(tile.column(column), 0);
  }

  private static List<Cells> cut(ArraySchema schema, Cells cells) {
    List<Cells> tiles = new ArrayList<>();
    Tiler.cut(schema, cells, tiles::add);
    return tiles;
  }

  private static ArraySchema square(CellOrder order, int side, long extent, int capacity) {
    List<Dimension> axes =
        Stream.of("x", "y")
            .<Dimension>map(
                name -> new Dimension.Integral(Field.of(name, DType.INT64), 0, side - 1, extent))
            .toList();
    return new ArraySchema(axes, List.of(VALUE), List.of(), order, false, capacity);
  }

  private static Cells grid(int side) {
    long[] cells = LongStream.range(0, (long) side * side).toArray();
    return Cells.of(
        Stream.of(
                Arrays.stream(cells).map(cell -> cell % side),
                Arrays.stream(cells).map(cell -> cell / side),
                Arrays.stream(cells))
            .map(keys -> Values.ofKeys(DType.INT64, keys.toArray(), null))
            .toList());
  }
}
