package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.codec.ByteCodec;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.ContiguousChunks;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.github.ndarrayspark.interchange.internal.grid.InlineChunks;
import java.util.Arrays;
import java.util.List;

/** Describes a dataset's type and layout as {@link ChunkStore}. */
final class DatasetLayout {
  private static final int COMPACT = 0;
  private static final int CONTIGUOUS = 1;
  private static final int CHUNKED = 2;
  private static final int NEWEST_VERSION = 5;
  private static final int EDGES_UNFILTERED = 1;
  private static final int SINGLE_CHUNK_FILTERED = 2;

  private final Hdf5File file;
  private final ObjectHeader header;
  private final String name;
  private final Datatype type;
  private final Dataspace space;
  private final Element element;

  DatasetLayout(Hdf5File file, ObjectHeader header, String name) {
    this.file = file;
    this.header = header;
    this.name = name;
    this.type = Datatype.read(header.get(ObjectHeader.DATATYPE));
    this.space = new Dataspace(header.get(ObjectHeader.DATASPACE));
    if (type.element() == null) {
      throw SourceErrors.unsupportedType(file.source().path(), name, type.name());
    }
    SourceErrors.checkShape(file.source().path(), name, space.shape());
    this.element =
        type.element().equals(Element.STRING)
            ? new Element(Element.Kind.UTF8, type.size(), false)
            : type.element();
  }

  ChunkStore storage() {
    if (header.find(ObjectHeader.EXTERNAL_FILES).isPresent()) {
      throw file.unsupported("storage of `%s` in external files".formatted(name));
    }
    ChunkStore stored = stored(header.get(ObjectHeader.LAYOUT));
    if (type.element().equals(Element.STRING)) {
      return new HeapStrings(file.source().place(), stored, file.heaps().follow(fill()));
    }
    boolean spaces = type.trait() == Datatype.Trait.SPACE_PADDED;
    return type.size() > 1 && (spaces || type.trait() == Datatype.Trait.ZERO_TERMINATED)
        ? new PaddedStrings(stored, spaces)
        : stored;
  }

  private ChunkStore stored(Cursor message) {
    int version = message.u8();
    if (version > NEWEST_VERSION) {
      throw file.unsupported("layout version %d of `%s`".formatted(version, name));
    }
    int oldRank = version < 3 ? message.u8() : 0;
    int kind = message.u8();
    message.skip(version < 3 ? 5 : 0);
    return switch (kind) {
      case COMPACT -> {
        long size = version < 3 ? message.skip(4L * oldRank).u32() : message.u16();
        if (size != Hyperslab.whole(space.shape()).cells() * element.width()) {
          throw file.damaged("`%s` holds too few or too many values".formatted(name));
        }
        yield new InlineChunks(element, space.shape(), fill(), message.bytes(size));
      }
      case CONTIGUOUS -> {
        long address = message.address();
        yield address == Cursor.UNDEFINED
            ? new InlineChunks(element, space.shape(), fill(), null)
            : new ContiguousChunks(file.source(), element, space.shape(), file.offset(address), 0);
      }
      case CHUNKED -> {
        if (version > 3) {
          yield indexed(message);
        }
        int rank = version < 3 ? oldRank : message.u8();
        long address = message.address();
        ChunkGrid grid = grid(message, rank, 4);
        yield chunks(grid, ChunkIndexes.firstTree(address, grid), false);
      }
      default -> throw file.unsupported("virtual dataset `%s`".formatted(name));
    };
  }

  /** The layout of HDF5 1.10 and later, whose index suits how the dataset may grow. */
  private ChunkStore indexed(Cursor message) {
    int flags = message.u8();
    ChunkGrid grid = grid(message, message.u8(), message.u8());
    long bytes = Hyperslab.whole(grid.chunkShape()).cells() * element.width();
    int kind = message.u8();
    ChunkIndex index =
        switch (kind) {
          case 1 -> {
            boolean filtered = (flags & SINGLE_CHUNK_FILTERED) != 0;
            long size = filtered ? message.length() : bytes;
            long skipped = filtered ? message.u32() : 0;
            yield ChunkIndexes.inSequence(message.address(), size, skipped, grid);
          }
          case 2 -> ChunkIndexes.inSequence(message.address(), bytes, 0, grid);
          case 3 -> new FixedArray(message.skip(1).address(), grid);
          case 4 -> new ExtensibleArray(message.skip(5).address(), grid);
          case 5 -> ChunkIndexes.secondTree(message.skip(6).address());
          default -> throw file.unsupported("chunk index %d of `%s`".formatted(kind, name));
        };
    return chunks(grid, index, (flags & EDGES_UNFILTERED) != 0);
  }

  /** The last of the lengths is that of a value. */
  private ChunkGrid grid(Cursor message, int lengths, int width) {
    long[] chunk = new long[lengths - 1];
    Arrays.setAll(chunk, axis -> message.number(width));
    if (chunk.length != space.shape().length || message.number(width) != element.width()) {
      throw file.damaged("the chunks of `%s` do not suit its shape and type".formatted(name));
    }
    return new ChunkGrid(space.shape(), space.maxShape(), chunk);
  }

  private ChunkStore chunks(ChunkGrid grid, ChunkIndex index, boolean edgesUnfiltered) {
    List<ByteCodec> filters =
        header
            .find(ObjectHeader.FILTERS)
            .map(message -> FilterPipeline.read(message, element.width(), file.source().path()))
            .orElse(List.of());
    return new Hdf5Chunks(
        file.source().place(), element, grid, index, fill(), filters, edgesUnfiltered);
  }

  private byte[] fill() {
    return header
        .find(ObjectHeader.FILL)
        .filter(
            message -> message.u8() < 3 ? message.skip(2).u8() != 0 : (message.u8() & 0x20) != 0)
        .or(() -> header.find(ObjectHeader.OLD_FILL))
        .filter(value -> value.u32() == element.width())
        .map(value -> value.bytes(element.width()))
        .orElse(new byte[element.width()]);
  }
}
