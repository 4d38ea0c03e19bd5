package io.github.ndarrayspark.interchange.internal.netcdf;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.codec.Blosc;
import io.github.ndarrayspark.interchange.internal.codec.ByteCodec;
import io.github.ndarrayspark.interchange.internal.codec.Checksum;
import io.github.ndarrayspark.interchange.internal.codec.Compression;
import io.github.ndarrayspark.interchange.internal.codec.Shuffle;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.ContiguousChunks;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.CompactDataset;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.FilterPipelineMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Describes an HDF5 dataset's type and layout as {@link ChunkStore}. */
final class Hdf5Layout {
  private static final List<String> TYPE_CLASSES =
      List.of(
          "integer",
          "float",
          "time",
          "string",
          "bit field",
          "opaque",
          "compound",
          "reference",
          "enum",
          "variable-length",
          "array");
  private static final Map<Integer, String> UNSUPPORTED_FILTERS =
      Map.of(4, "szip", 5, "nbit", 6, "scaleoffset", 307, "bzip2");

  private Hdf5Layout() {}

  static ChunkStore of(SourceFile file, HdfFile structure, Dataset dataset, String name) {
    DataType type = dataset.getDataType();
    Element element =
        elementOf(type)
            .orElseThrow(() -> SourceErrors.unsupportedType(file.path(), name, describe(type)));
    long[] shape = dataset.getDimensionsAsLong();
    SourceErrors.checkShape(file.path(), name, shape);
    if (!element.equals(Element.STRING)) {
      return layout(file, structure, dataset, element);
    }
    Element reference = new Element(Element.Kind.UTF8, type.getSize(), false);
    return new HeapStrings(file.path().toString(), layout(file, structure, dataset, reference));
  }

  static Optional<Element> elementOf(DataType type) {
    Element element = null;
    if (type instanceof EnumDataType enumeration) {
      return elementOf(enumeration.getBaseType());
    } else if (type instanceof FixedPoint number && number.getBitOffset() == 0) {
      Element.Kind kind = number.isSigned() ? Element.Kind.INT : Element.Kind.UINT;
      element = new Element(kind, type.getSize(), isBig(number.getByteOrder()));
    } else if (type instanceof FloatingPoint number) {
      element = new Element(Element.Kind.FLOAT, type.getSize(), isBig(number.getByteOrder()));
    } else if (type instanceof StringData) {
      element = new Element(Element.Kind.UTF8, type.getSize(), false);
    } else if (type instanceof VariableLength list && list.isVariableLengthString()) {
      element = Element.STRING;
    }
    return Optional.ofNullable(element).filter(Element::isSupported);
  }

  static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.limit()];
    buffer.get(0, bytes);
    return bytes;
  }

  private static ChunkStore layout(
      SourceFile file, HdfFile structure, Dataset dataset, Element element) {
    ObjectHeader header =
        ObjectHeader.readObjectHeader(structure.getHdfBackingStorage(), dataset.getAddress());
    long[] shape = dataset.getDimensionsAsLong();
    byte[] fill =
        header.getMessagesOfType(FillValueMessage.class).stream()
            .filter(FillValueMessage::isFillValueDefined)
            .map(message -> bytes(message.getFillValue()))
            .filter(bytes -> bytes.length == element.width())
            .findFirst()
            .orElse(new byte[element.width()]);
    if (dataset instanceof ChunkedDataset chunked) {
      List<ByteCodec> filters =
          header.getMessagesOfType(FilterPipelineMessage.class).stream()
              .flatMap(message -> message.getFilters().stream())
              .map(filter -> codec(file, filter))
              .toList();
      long[] chunkShape = Arrays.stream(chunked.getChunkDimensions()).asLongStream().toArray();
      return new Hdf5Chunks(file.path(), dataset.getAddress(), element, chunkShape, fill, filters);
    } else if (dataset instanceof CompactDataset compact) {
      return new InlineChunks(element, shape, fill, bytes(compact.getDataBuffer()));
    } else if (dataset.isEmpty()) {
      return new InlineChunks(element, shape, fill, null);
    }
    long offset = structure.getUserBlockSize() + ((ContiguousDataset) dataset).getDataAddress();
    return new ContiguousChunks(file, element, shape, offset, 0);
  }

  private static ByteCodec codec(SourceFile file, FilterPipelineMessage.FilterInfo filter) {
    return switch (filter.getId()) {
      case 1 -> Compression.ZLIB;
      case 2 -> new Shuffle(filter.getData()[0]);
      case 3 -> Checksum.FLETCHER32;
      case 32001 -> new Blosc();
      case 32015 -> Compression.ZSTD;
      default ->
          throw SourceErrors.unsupportedCodec(
              file.path(),
              "%s (HDF5 filter %d)"
                  .formatted(
                      UNSUPPORTED_FILTERS.getOrDefault(filter.getId(), filter.getName()),
                      filter.getId()));
    };
  }

  private static String describe(DataType type) {
    return "%s (%d bytes)".formatted(TYPE_CLASSES.get(type.getDataClass()), type.getSize());
  }

  private static boolean isBig(ByteOrder order) {
    return order.equals(ByteOrder.BIG_ENDIAN);
  }
}
