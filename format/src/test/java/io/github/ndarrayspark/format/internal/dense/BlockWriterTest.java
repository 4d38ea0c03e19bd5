package io.github.ndarrayspark.format.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.CellOrder;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.Tiler;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockWriterTest {
  private static final List<DType> TYPES =
      List.of(
          DType.BOOL,
          DType.INT16,
          DType.INT64,
          DType.FLOAT32,
          DType.FLOAT64,
          DType.STRING,
          DType.listOf(DType.INT32));

  @Test
  void blocksGiveTheTilesThatTheirCellsWould() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      int rank = 1 + random.nextInt(3);
      List<Dimension> dimensions = new ArrayList<>();
      long[] origin = new long[rank];
      int[] shape = new int[rank];
      for (int axis = 0; axis < rank; axis++) {
        origin[axis] = random.nextInt(-5, 9);
        shape[axis] = 1 + random.nextInt(rank == 1 ? 300 : 13);
        dimensions.add(
            new Dimension.Integral(
                Field.of("d" + axis, axis == 1 ? DType.INT64 : DType.INT32),
                -7,
                400,
                1 + random.nextInt(rank == 1 ? 200 : 12)));
      }
      ArraySchema schema =
          new ArraySchema(
              dimensions,
              TYPES.stream().map(type -> Field.of("v" + TYPES.indexOf(type), type)).toList(),
              List.of(),
              List.of(CellOrder.values()).get(seed % CellOrder.values().length),
              false,
              1 + random.nextInt(150));
      List<Block> blocks = new ArrayList<>();
      draw(Box.of(origin, shape), random, seed % 3 == 0, blocks);

      List<List<String>> direct = new ArrayList<>();
      new BlockWriter(schema, tile -> direct.add(spell(schema, tile))).add(blocks);

      List<List<String>> sorted = new ArrayList<>();
      Cells all = Cells.concat(blocks.stream().map(block -> cellsOf(schema, block)).toList());
      Tiler.cut(schema, all, tile -> sorted.add(spell(schema, tile)));
      assertThat(direct).as("seed " + seed).isEqualTo(sorted);
    }
  }

  @Test
  void cellsOutsideTheDomainAndForbiddenNullsAreRefused() {
    ArraySchema schema =
        ArraySchema.array(
            List.of(new Dimension.Integral(Field.of("x", DType.INT32), 0, 9, 4)),
            List.of(new Field("v", DType.INT32, false, Map.of())));
    List<List<String>> tiles = new ArrayList<>();
    BlockWriter writer = new BlockWriter(schema, tile -> tiles.add(spell(schema, tile)));
    List<Vector> values = List.of(Vectors.of(DType.INT32, Arrays.asList(1, 2, null)));
    Box past = Box.of(new long[] {8}, new int[] {3});

    assertThatThrownBy(() -> writer.add(List.of(Block.full(past, values))))
        .hasMessageContaining("x = 10");
    assertThatThrownBy(() -> writer.add(List.of(Block.full(past.plus(new long[] {-8}), values))))
        .hasMessageContaining("NOT NULL");
    writer.add(List.of(new Block(past, values, new long[] {0b011})));

    assertThat(tiles).containsExactly(List.of("[8, 9]", "[1, 2]"));
  }

  private static void draw(Box box, Random random, boolean gaps, List<Block> blocks) {
    int axis = random.nextInt(box.rank());
    if (box.size(axis) > 1 && random.nextInt(3) > 0 && blocks.size() < 8) {
      int cut = random.nextInt(1, box.size(axis));
      draw(box.slice(axis, 0, cut), random, gaps, blocks);
      if (!gaps || random.nextBoolean()) {
        draw(box.slice(axis, cut, box.size(axis)), random, gaps, blocks);
      }
      return;
    }
    long[] present =
        gaps && random.nextBoolean() ? random.longs(box.cells() / 64 + 1).toArray() : null;
    List<Vector> columns = new ArrayList<>();
    for (DType type : TYPES) {
      boolean nulls = random.nextBoolean();
      List<Object> values = new ArrayList<>();
      for (int cell = 0; cell < box.cells(); cell++) {
        int value = random.nextInt(100);
        values.add(
            nulls && value < 20
                ? null
                : switch (type.physical()) {
                  case BOOL -> value % 2 == 0;
                  case BYTES -> "s" + value;
                  case LIST -> List.of(value, 1).subList(0, value % 3);
                  default -> value;
                });
      }
      columns.add(Vectors.of(type, values));
    }
    blocks.add(new Block(box, columns, present));
  }

  private static Cells cellsOf(ArraySchema schema, Block block) {
    List<Vector> columns = new ArrayList<>();
    for (int axis = 0; axis < schema.rank(); axis++) {
      columns.add(block.box().coordinates(axis, schema.storedType(axis), null));
    }
    columns.addAll(block.columns());
    Cells cells = Cells.of(columns);
    return block.present() == null
        ? cells
        : cells.take(Bits.positions(block.present(), cells.length()));
  }

  private static List<String> spell(ArraySchema schema, Cells tile) {
    List<String> columns = new ArrayList<>();
    for (int column = 0; column < schema.columnCount(); column++) {
      Vector values =
          tile.column(column) != null
              ? tile.column(column)
              : tile.box().coordinates(column, schema.storedType(column), null);
      columns.add(
          Arrays.deepToString(IntStream.range(0, tile.length()).mapToObj(values::get).toArray()));
    }
    return columns;
  }
}
