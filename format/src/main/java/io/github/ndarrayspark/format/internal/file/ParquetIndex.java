package io.github.ndarrayspark.format.internal.file;

import com.github.luben.zstd.Zstd;
import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/** The end of a data file: its typed columns, each decoded only when asked for, and its footer. */
final class ParquetIndex {
  /** A cut string with its length is the widest value that the index holds. */
  private static final int WIDEST_VALUE = ColumnRange.EXACT_BYTES + 8;

  private final byte[] bytes;
  private final long start;
  private final int rows;
  private final Map<List<String>, ColumnMetaData> chunks = new HashMap<>();

  ParquetIndex(byte[] bytes, long start, int rows) throws IOException {
    this.bytes = bytes;
    this.start = start;
    this.rows = rows;
    int end = bytes.length - Integer.BYTES - ParquetOutput.MAGIC.length;
    int size = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(end);
    Objects.checkFromIndexSize(end - size, size, end);
    FileMetaData footer =
        parse(new FileMetaData(), new ByteArrayInputStream(bytes, end - size, size));
    if (footer.getNum_rows() != rows || rows < 1 || rows > start) {
      throw new MalformedDataException("it has " + footer.getNum_rows() + " tiles, not " + rows);
    }
    for (ColumnChunk chunk : footer.getRow_groups().get(0).getColumns()) {
      chunks.put(chunk.getMeta_data().getPath_in_schema(), chunk.getMeta_data());
    }
  }

  boolean has(String group, String name) {
    return chunks.containsKey(List.of(group, name));
  }

  /** Where in the file a column starts. */
  long offset(String group, String name) {
    return chunk(group, name).getData_page_offset();
  }

  Vector read(String group, String name, DType type) throws IOException {
    ColumnMetaData chunk = chunk(group, name);
    int from = Math.toIntExact(chunk.getData_page_offset() - start);
    int size = Math.toIntExact(chunk.getTotal_compressed_size());
    Objects.checkFromIndexSize(from, size, bytes.length);
    InputStream in = new ByteArrayInputStream(bytes, from, size);
    PageHeader header = parse(new PageHeader(), in);
    byte[] values = in.readAllBytes();
    if (chunk.getCodec() == CompressionCodec.ZSTD) {
      long plainSize =
          Objects.checkIndex(header.getUncompressed_page_size(), 1L + (long) rows * WIDEST_VALUE);
      values = Zstd.decompress(values, (int) plainSize);
    }
    return PlainValues.read(values, type, rows);
  }

  /** Parquet's own readers believe any length, so a forged one would take all the heap. */
  private static <T extends TBase<?, ?>> T parse(T struct, InputStream in) throws IOException {
    try {
      struct.read(new TCompactProtocol(new TIOStreamTransport(in), in.available(), in.available()));
      return struct;
    } catch (TException e) {
      throw new IOException(e);
    }
  }

  private ColumnMetaData chunk(String group, String name) {
    ColumnMetaData chunk = chunks.get(List.of(group, name));
    if (chunk == null) {
      throw new MalformedDataException("it has no column " + group + "." + name);
    }
    return chunk;
  }
}
