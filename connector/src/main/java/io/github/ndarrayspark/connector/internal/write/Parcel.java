package io.github.ndarrayspark.connector.internal.write;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.write.PackedCells;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;

/**
 * A batch of cells, or a piece of one, between stages.
 *
 * @param origin orders batches as the input did: the partition, then the batch within it
 */
record Parcel(long origin, Cells cells) {
  /** Byte arrays travel well: Spark sizes them exactly, and its Kryo path holds no references. */
  byte[] write(ArraySchema schema) {
    byte[] piece = PackedCells.write(cells, schema.rank());
    return ByteBuffer.allocate(piece.length + Long.BYTES).put(piece).putLong(origin).array();
  }

  static Parcel read(byte[] bytes, ArraySchema schema) {
    return new Parcel(
        ByteBuffer.wrap(bytes).getLong(bytes.length - Long.BYTES), PackedCells.read(bytes, schema));
  }

  /** The cells of several parcels, in the order of the input. */
  static Cells join(List<byte[]> parcels, ArraySchema schema) {
    return Cells.concat(
        parcels.stream()
            .map(bytes -> read(bytes, schema))
            .sorted(Comparator.comparingLong(Parcel::origin))
            .map(Parcel::cells)
            .toList());
  }

  /** Rows that are all kept may part at equal coordinates; the versions of one cell may not. */
  long tail(ArraySchema schema) {
    return schema.allowsDuplicates() ? origin : 0;
  }
}
