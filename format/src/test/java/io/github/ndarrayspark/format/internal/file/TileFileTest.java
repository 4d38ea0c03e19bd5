package io.github.ndarrayspark.format.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TileFileTest {
  private static final Dimension X = new Dimension.Integral(Field.of("x", DType.INT64), 0, 99, 10);

  @TempDir Path folder;

  @Test
  void readingOneOfManyAttributesParsesAndFetchesOnlyThat() {
    ArraySchema schema =
        ArraySchema.array(
            List.of(X),
            IntStream.range(0, 500).mapToObj(i -> Field.of("a" + i, DType.INT64)).toList());
    DataFile file = write(schema, LongStream.range(0, 100).toArray());
    TileFiles files = new TileFiles(storage(), schema);

    assertThat(read(files, file, List.of(250)))
        .isEqualTo(LongStream.range(0, 100).boxed().toList());

    TileFile index = files.open(file);
    assertThat(index.parsedColumns())
        .as("the attribute, the dimension and the system time")
        .isEqualTo(3);
    assertThat(files.counters().bytesRead())
        .isEqualTo(
            file.size()
                - file.indexOffset()
                + index.tiles().stream().mapToLong(tile -> tile.bytes(250)).sum());
  }

  @Test
  void onlyTilesWithGapsStoreCoordinates() {
    ArraySchema schema = ArraySchema.array(List.of(X), List.of(Field.of("v", DType.INT64)));

    List<Tile> tiles =
        new TileFiles(storage(), schema).open(write(schema, new long[] {3, 4, 5, 11, 13})).tiles();

    assertThat(tiles).extracting(Tile::isFull).containsExactly(true, false);
    assertThat(tiles.get(0).bytes(0)).isZero();
    assertThat(tiles.get(1).bytes(0)).isPositive();
  }

  @Test
  void everyFlippedByteThatIsReadNamesTheFile() throws IOException {
    ArraySchema schema = ArraySchema.array(List.of(X), List.of(Field.of("v", DType.INT64)));
    DataFile file = write(schema, new long[] {3, 5, 11, 13});
    Path path = folder.resolve(file.path());
    byte[] intact = Files.readAllBytes(path);

    for (int at = ParquetOutput.MAGIC.length; at < intact.length; at++) {
      byte[] damaged = intact.clone();
      damaged[at] ^= 0x10;
      Files.write(path, damaged);
      TileFiles.clearCache();
      assertThatThrownBy(() -> read(new TileFiles(storage(), schema), file, List.of(0, 1)))
          .hasMessageContainingAll("CORRUPT_FILE", file.path());
    }
  }

  private Storage storage() {
    return Storage.at(folder.toString(), new Configuration(false));
  }

  private DataFile write(ArraySchema schema, long[] values) {
    Cells cells =
        Cells.of(
            Collections.nCopies(schema.columnCount(), Values.ofKeys(DType.INT64, values, null)));
    return LocalWriter.stage(storage(), schema, Map.of(), cells).get(0).committedAt(1);
  }

  private static List<Object> read(TileFiles files, DataFile file, List<Integer> columns) {
    Query query = new Query(files.schema(), ReadTime.LATEST, Filter.Constant.ALL, columns);
    SplitReader reader =
        new SplitReader(files, query, new ScanPlan(query, List.of(file)).whole(), Long.MAX_VALUE);
    List<Object> values = new ArrayList<>();
    for (ShownCells cells = reader.next(); cells != null; cells = reader.next()) {
      for (int column : columns) {
        IntStream.range(0, cells.count())
            .mapToObj(cells.column(column, new Scratch())::get)
            .forEach(values::add);
      }
    }
    return values;
  }
}
