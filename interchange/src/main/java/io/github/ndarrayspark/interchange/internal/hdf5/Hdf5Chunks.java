package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.base.Place;
import io.github.ndarrayspark.interchange.internal.codec.ByteCodec;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** A chunked dataset. */
final class Hdf5Chunks implements ChunkStore {
  private final Place place;
  private final Element element;
  private final ChunkGrid grid;
  private final ChunkIndex chunks;
  private final byte[] fill;
  private final List<ByteCodec> filters;
  private final boolean edgesUnfiltered;
  private final int bytes;

  Hdf5Chunks(
      Place place,
      Element element,
      ChunkGrid grid,
      ChunkIndex chunks,
      byte[] fill,
      List<ByteCodec> filters,
      boolean edgesUnfiltered) {
    this.place = place;
    this.element = element;
    this.grid = grid;
    this.chunks = chunks;
    this.fill = fill;
    this.filters = filters;
    this.edgesUnfiltered = edgesUnfiltered;
    this.bytes = chunkBytes(place);
  }

  @Override
  public Element element() {
    return element;
  }

  @Override
  public long[] chunkShape() {
    return grid.chunkShape();
  }

  @Override
  public Object fill() {
    return fill;
  }

  @Override
  public Reader open(Configuration conf) {
    return new StructureReader(place.open(conf)) {
      @Override
      Optional<Object> chunk(Hdf5File file, long[] index) {
        return !grid.holds(index)
            ? Optional.empty()
            : chunks
                .find(file, index)
                .filter(chunk -> chunk.address() != Cursor.UNDEFINED)
                .map(chunk -> decode(file, chunk, edgesUnfiltered && grid.overhangs(index)));
      }
    };
  }

  private byte[] decode(Hdf5File file, ChunkIndex.Chunk chunk, boolean unfiltered) {
    List<ByteCodec> applied =
        IntStream.range(0, unfiltered ? 0 : filters.size())
            .filter(filter -> (chunk.skipped() >>> filter & 1) == 0)
            .mapToObj(filters::get)
            .toList();
    byte[] stored =
        file.source().read(file.offset(chunk.address()), chunk.size() < 0 ? bytes : chunk.size());
    return ByteCodec.decodeAll(applied, stored, bytes, place);
  }
}
