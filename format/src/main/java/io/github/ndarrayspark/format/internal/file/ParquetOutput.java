package io.github.ndarrayspark.format.internal.file;

import com.github.luben.zstd.Zstd;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/**
 * Writes a Parquet file of one row group, whose columns are required fields of required groups. It
 * uses Parquet's structures but not its writer, which does not let a caller place pages.
 */
final class ParquetOutput {
  static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);

  private final OutputStream out;
  private final int rows;
  private final List<SchemaElement> elements = new ArrayList<>();
  private final List<ColumnChunk> chunks = new ArrayList<>();
  private final CRC32C checksum = new CRC32C();
  private SchemaElement group;
  private long position;

  ParquetOutput(OutputStream out, int rows) throws IOException {
    this.out = out;
    this.rows = rows;
    elements.add(new SchemaElement("tiles").setNum_children(0));
    write(MAGIC);
  }

  static byte[] pageHeader(int values, int plainSize, int storedSize) {
    PageHeader header = new PageHeader(PageType.DATA_PAGE, plainSize, storedSize);
    header.setData_page_header(
        new DataPageHeader(values, Encoding.PLAIN, Encoding.RLE, Encoding.RLE));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      Util.writePageHeader(header, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  long position() {
    return position;
  }

  /** Starts {@link #checksum} afresh, and says where. */
  long mark() {
    checksum.reset();
    return position;
  }

  int checksum() {
    return (int) checksum.getValue();
  }

  /** Writes a binary column from ready pages. A group's columns must come together. */
  void addPages(String groupName, String name, List<byte[]> pages) throws IOException {
    long start = position;
    for (byte[] page : pages) {
      write(page);
    }
    describe(groupName, element(name, DType.BINARY), CompressionCodec.UNCOMPRESSED, start, 0);
  }

  /** Writes a typed column as one page. A group's columns must come together. */
  void addValues(String groupName, String name, Vector values) throws IOException {
    byte[] plain = PlainValues.write(values);
    byte[] packed = Zstd.compress(plain);
    byte[] stored = packed.length < plain.length ? packed : plain;
    long start = position;
    write(pageHeader(rows, plain.length, stored.length));
    write(stored);
    describe(
        groupName,
        element(name, values.type()),
        stored.length < plain.length ? CompressionCodec.ZSTD : CompressionCodec.UNCOMPRESSED,
        start,
        plain.length - stored.length);
  }

  void finish() throws IOException {
    RowGroup rowGroup = new RowGroup(chunks, position - MAGIC.length, rows);
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(
        new FileMetaData(1, elements, rows, List.of(rowGroup))
            .setCreated_by("ndarray-spark version 1 (build 1)"),
        footer);
    write(footer.toByteArray());
    write(
        ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(footer.size())
            .array());
    write(MAGIC);
  }

  private void describe(
      String groupName, SchemaElement element, CompressionCodec codec, long start, int saved) {
    if (group == null || !group.getName().equals(groupName)) {
      group = new SchemaElement(groupName).setRepetition_type(FieldRepetitionType.REQUIRED);
      elements.add(group);
      elements.get(0).setNum_children(elements.get(0).getNum_children() + 1);
    }
    group.setNum_children(group.getNum_children() + 1);
    elements.add(element);
    long size = position - start;
    chunks.add(
        new ColumnChunk(0)
            .setMeta_data(
                new ColumnMetaData(
                    element.getType(),
                    List.of(Encoding.PLAIN),
                    List.of(groupName, element.getName()),
                    codec,
                    rows,
                    size + saved,
                    size,
                    start)));
  }

  private static SchemaElement element(String name, DType type) {
    SchemaElement element =
        new SchemaElement(name).setRepetition_type(FieldRepetitionType.REQUIRED);
    element.setType(
        switch (type.physical()) {
          case BOOL -> Type.BOOLEAN;
          case INT -> Type.INT32;
          case LONG -> Type.INT64;
          case FLOAT -> Type.FLOAT;
          case DOUBLE -> Type.DOUBLE;
          case BYTES, LIST, STRUCT -> Type.BYTE_ARRAY;
        });
    return switch (type.kind()) {
      case STRING -> element.setConverted_type(ConvertedType.UTF8);
      case DATE -> element.setConverted_type(ConvertedType.DATE);
      case TIMESTAMP, TIMESTAMP_NTZ -> element.setConverted_type(ConvertedType.TIMESTAMP_MICROS);
      case DECIMAL ->
          element
              .setConverted_type(ConvertedType.DECIMAL)
              .setPrecision(type.precision())
              .setScale(type.scale());
      default -> element;
    };
  }

  private void write(byte[] bytes) throws IOException {
    out.write(bytes);
    checksum.update(bytes);
    position += bytes.length;
  }
}
