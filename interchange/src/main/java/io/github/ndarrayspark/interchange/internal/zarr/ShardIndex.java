package io.github.ndarrayspark.interchange.internal.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.stream.IntStream;

/** The table in each shard that gives the offset and length of every chunk inside it. */
final class ShardIndex implements Serializable {
  private final long[] chunksPerShard;
  private final ChunkLayout layout;
  private final int storedBytes;
  private final boolean atStart;

  ShardIndex(Object folder, long[] shard, long[] chunk, JsonNode settings) {
    this.chunksPerShard = new long[shard.length];
    double bytes = 2 * Long.BYTES;
    for (int axis = 0; axis < shard.length; axis++) {
      if (chunk[axis] < 1 || shard[axis] < 1 || shard[axis] % chunk[axis] != 0) {
        throw SourceErrors.damaged(
            folder,
            "chunks of %s do not divide shards of %s"
                .formatted(Arrays.toString(chunk), Arrays.toString(shard)));
      }
      chunksPerShard[axis] = shard[axis] / chunk[axis];
      bytes *= (double) chunksPerShard[axis];
    }
    JsonNode codecs = settings.path("index_codecs");
    long[] shape = Arrays.copyOf(chunksPerShard, shard.length + 1);
    shape[shard.length] = 2;
    Element element = new Element(Element.Kind.UINT, 8, ChunkLayout.isBigEndian(codecs));
    int checksums = Collections.frequency(codecs.findValuesAsText("name"), "crc32c");
    this.layout = ChunkLayout.version3(folder, element, shape, codecs);
    this.storedBytes = SourceErrors.checkFits(folder, "a shard's index", bytes) + 4 * checksums;
    this.atStart = settings.path("index_location").asText().equals("start");
  }

  /** The place of the shard that holds a chunk. */
  long[] shardOf(long[] chunk) {
    return IntStream.range(0, chunk.length)
        .mapToLong(axis -> chunk[axis] / chunksPerShard[axis])
        .toArray();
  }

  /** A shard's offsets and lengths, in pairs. */
  long[] read(ZarrFiles.Parts shard, String name) {
    byte[] stored = shard.read(atStart ? 0 : shard.length() - storedBytes, storedBytes);
    byte[] table = (byte[]) layout.decode(stored, name);
    return layout.element().integers(table, table.length / Long.BYTES);
  }

  /** A chunk's stored bytes, or nothing where it was never written. */
  Optional<byte[]> chunk(ZarrFiles.Parts shard, long[] table, long[] chunk) {
    long[] within = new long[chunk.length];
    Arrays.setAll(within, axis -> chunk[axis] % chunksPerShard[axis]);
    int entry = 2 * (int) Hyperslab.whole(chunksPerShard).offset(within);
    return table[entry] == -1 && table[entry + 1] == -1
        ? Optional.empty()
        : Optional.of(shard.read(table[entry], table[entry + 1]));
  }
}
