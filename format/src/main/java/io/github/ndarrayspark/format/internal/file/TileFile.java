package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.Tiler;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** The index of a data file. Threads may share it. */
public final class TileFile {
  private final DataFile entry;
  private final String location;
  private final ArraySchema schema;
  private final ParquetIndex index;
  private final AtomicReferenceArray<ColumnIndex> columns;
  private final List<Tile> tiles = new ArrayList<>();
  private BoxTree<Tile> tree;

  /** Reads the bytes from the entry's index offset to the end of the file. */
  public TileFile(DataFile entry, String location, ArraySchema schema, byte[] indexBytes) {
    this.entry = entry;
    this.location = location;
    this.schema = schema;
    this.columns = new AtomicReferenceArray<>(schema.columnCount() - Cells.FIRST_COLUMN);
    if (Blobs.checksum(indexBytes, 0, indexBytes.length) != entry.indexChecksum()) {
      throw ArrayException.corruptFile(location, "its index fails its checksum", null);
    }
    try {
      index = new ParquetIndex(indexBytes, entry.indexOffset(), entry.tiles());
      IntVector cells = (IntVector) index.read(Columns.TILE, Columns.CELLS, DType.INT32);
      BoolVector full = (BoolVector) index.read(Columns.TILE, Columns.IS_FULL, DType.BOOL);
      BoolVector repeats = (BoolVector) index.read(Columns.TILE, Columns.HAS_REPEATS, DType.BOOL);
      for (int row = 0; row < entry.tiles(); row++) {
        int count = cells.values()[row];
        if (count < 1 || count > Math.min(entry.cells(), Tiler.MOST_CELLS)) {
          throw new MalformedDataException("a tile claims " + count + " cells");
        }
        tiles.add(new Tile(this, row, count, full.value(row), repeats.value(row)));
      }
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  /** The file's entry in the log. A cached index does not follow changes to its removedAt. */
  public DataFile entry() {
    return entry;
  }

  public ArraySchema schema() {
    return schema;
  }

  public List<Tile> tiles() {
    return Collections.unmodifiableList(tiles);
  }

  public synchronized List<Tile> overlapping(ColumnRange[] box) {
    if (tree == null) {
      tree = new BoxTree<>(tiles, Tile::bounds);
    }
    return tree.overlapping(box);
  }

  ColumnIndex column(int column) {
    ColumnIndex found = columns.get(column - Cells.FIRST_COLUMN);
    if (found == null) {
      try {
        found = ColumnIndex.read(index, schema, column, entry);
      } catch (IOException | RuntimeException e) {
        throw damaged(e);
      }
      columns.set(column - Cells.FIRST_COLUMN, found);
    }
    return found;
  }

  /** How many columns have had their index decoded. */
  int parsedColumns() {
    return (int) IntStream.range(0, columns.length()).filter(i -> columns.get(i) != null).count();
  }

  /** Names this file as the cause of a failure to make sense of its bytes. */
  ArrayException damaged(Exception cause) {
    return cause instanceof ArrayException known
        ? known
        : ArrayException.corruptFile(
            location,
            cause instanceof MalformedDataException ? cause.getMessage() : cause.toString(),
            cause);
  }
}
