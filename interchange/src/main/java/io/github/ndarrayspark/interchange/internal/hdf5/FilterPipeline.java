package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.codec.Blosc;
import io.github.ndarrayspark.interchange.internal.codec.ByteCodec;
import io.github.ndarrayspark.interchange.internal.codec.Checksum;
import io.github.ndarrayspark.interchange.internal.codec.Compressor;
import io.github.ndarrayspark.interchange.internal.codec.Lzf;
import io.github.ndarrayspark.interchange.internal.codec.Shuffle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads the list of filters that a dataset's chunks went through. */
final class FilterPipeline {
  private static final int FIRST_PLUGIN = 256;
  private static final Map<Integer, String> UNSUPPORTED =
      Map.of(4, "szip", 5, "nbit", 6, "scaleoffset", 307, "bzip2");

  private FilterPipeline() {}

  static List<ByteCodec> read(Cursor message, int width, Object file) {
    boolean padded = message.u8() == 1;
    int count = message.u8();
    message.skip(padded ? 6 : 0);
    List<ByteCodec> filters = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int id = message.u16();
      int nameBytes = padded || id >= FIRST_PLUGIN ? message.u16() : 0;
      int values = message.skip(2).u16();
      String name = UNSUPPORTED.getOrDefault(id, message.text(nameBytes));
      Cursor settings = message.part(4L * (padded ? (values + 1) & ~1 : values));
      filters.add(
          switch (id) {
            case 1 -> Compressor.ZLIB;
            case 2 -> new Shuffle(values == 0 ? width : (int) settings.u32());
            case 3 -> Checksum.FLETCHER32;
            case 32000 -> new Lzf();
            case 32001 -> new Blosc();
            case 32015 -> Compressor.ZSTD;
            default ->
                throw SourceErrors.unsupportedCodec(
                    file, "%s (HDF5 filter %d)".formatted(name, id));
          });
    }
    return filters;
  }
}
