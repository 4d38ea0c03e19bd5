package io.github.ndarrayspark.interchange.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SplitsTest {
  @TempDir Path folder;

  @Test
  void filteredReadHoldsEveryWantedCellOnceAndLittleElse() throws IOException {
    ArraySource source = SourceCells.open(cube(6, 200, 300));
    Random random = new Random(1);
    assertThat(source.splits(Filter.Constant.ALL, 4)).hasSizeGreaterThan(1);

    for (int round = 0; round < 12; round++) {
      int[] from = {random.nextInt(6), random.nextInt(200), random.nextInt(300)};
      int[] to = {from[0] + 1 + random.nextInt(3), from[1] + 40, from[2] + 70};
      List<Filter> parts = new ArrayList<>();
      for (int axis = 0; axis < 3; axis++) {
        parts.add(Filters.compare(source.schema(), axis, Filters.Comparison.AT_LEAST, from[axis]));
        parts.add(Filters.compare(source.schema(), axis, Filters.Comparison.LESS, to[axis]));
      }
      List<Object> expected = new ArrayList<>();
      for (int t = from[0]; t < Math.min(6, to[0]); t++) {
        for (int y = from[1]; y < Math.min(200, to[1]); y++) {
          for (int x = from[2]; x < Math.min(300, to[2]); x++) {
            expected.add((t * 200.0 + y) * 300 + x);
          }
        }
      }

      assertThat(SourceCells.of(source, Filters.and(parts)).column("v")).isEqualTo(expected);
    }
  }

  @Test
  void labelsPruneFilesAndChunksWhicheverWayTheyRun() {
    ArraySource source = SourceCells.open(SourceCells.FIXTURES + "/series/*.nc", "temp");
    ArraySchema schema = source.schema();
    long april = Instant.parse("2020-04-01T00:00:00Z").toEpochMilli() * 1000;
    Filter late = Filters.compare(schema, 0, Filters.Comparison.AT_LEAST, april);
    Filter south = Filters.compare(schema, 1, Filters.Comparison.LESS, 0f);

    SourceCells cells = SourceCells.of(source, Filters.and(List.of(late, south)));

    assertThat(source.splits(late, 4)).hasSize(1);
    assertThat(cells.column("lat")).hasSize(2 * 7).containsOnly(-10.25);
    assertThat(cells.bytesRead())
        .isLessThan(SourceCells.of(source, Filter.Constant.ALL).bytesRead() / 2);
  }

  @Test
  void tilesHoldAboutTheCellCapacity() {
    assertThat(extents(1, 365, 721, 1440)).containsExactly(32L, 32L, 64L);
    assertThat(extents(1, 1, 1, 90, 180)).containsExactly(1L, 1L, 90L, 180L);
    assertThat(extents(1, 1_000_000)).containsExactly(65_536L);
    assertThat(extents(1.0 / 64, 30_000, 100_000)).containsExactly(2048L, 2048L);
  }

  @Test
  void plainMatrixSplitsAtAnyByteAndNoticesAMissingEnd() throws IOException {
    int entries = 120_000;
    StringBuilder text = new StringBuilder("%%MatrixMarket matrix coordinate integer general\r\n");
    text.append("% note\r\n400 300 ").append(entries).append("\r\n");
    for (int i = 0; i < entries; i++) {
      text.append(i / 300 + 1).append(' ').append(i % 300 + 1).append(' ').append(i).append("\r\n");
    }
    Path file = Files.writeString(folder.resolve("m.mtx"), text);

    assertThat(SourceCells.open(file).splits(Filter.Constant.ALL, 4)).hasSize(2);
    assertThat(SourceCells.read(file).column("value"))
        .isEqualTo(LongStream.range(0, entries).mapToObj(BigInteger::valueOf).toList());

    Files.writeString(file, text.substring(0, text.lastIndexOf("400 300")));
    assertThatThrownBy(() -> SourceCells.read(file)).hasMessageContaining("holds 119999");
  }

  @Test
  void tenxListsNameTheRowsAndColumns() throws IOException {
    Files.writeString(
        folder.resolve("s1_matrix.mtx"),
        "%%MatrixMarket matrix coordinate integer general\n2 3 2\n2 3 7\n1 1 5\n");
    Files.writeString(folder.resolve("s1_genes.tsv"), "G9\tTP53\nG1\tTP53\n");
    Path barcodes = Files.writeString(folder.resolve("s1_barcodes.tsv"), "AC\nGT\nAA\n");

    assertThat(SourceCells.read(folder).columns())
        .hasToString(
            "{feature=[G9, G1], barcode=[AC, AA], value=[5, 7], feature_name=[TP53, TP53]}");

    Files.writeString(barcodes, "AC\nGT\n");
    assertThatThrownBy(() -> SourceCells.read(folder)).hasMessageContaining("has 2 names");
  }

  private static List<Long> extents(double density, long... lengths) {
    List<SourceAxis> axes =
        Arrays.stream(lengths).mapToObj(length -> SourceAxis.numbered("d", length)).toList();
    return SourceAxis.tiled(axes, density).stream()
        .map(dimension -> ((Dimension.Discrete) dimension).extent())
        .toList();
  }

  private Path cube(int... shape) throws IOException {
    Path file = folder.resolve("cube.nc");
    ClassicCube.write(file, cell -> (double) cell, shape);
    return file;
  }
}
