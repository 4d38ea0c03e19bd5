package io.github.ndarrayspark.format.internal.log;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import io.github.ndarrayspark.format.internal.encoding.Varints;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Writes a file of the log: the header, a Zstandard stream of values, and a checksum. */
final class BodyWriter {
  private static final int LEVEL = 1;

  private final OutputStream out;
  private final Features features;
  private final byte[] buffer = new byte[1 << 14];
  private int position;

  interface Content {
    void writeTo(BodyWriter body) throws IOException;
  }

  private BodyWriter(OutputStream out, Features features) {
    this.features = features;
    this.out = out;
  }

  static byte[] encode(Header header, Features features, Content content) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(header.encode());
    try (OutputStream compressed = new ZstdOutputStreamNoFinalizer(file, LEVEL)) {
      BodyWriter body = new BodyWriter(compressed, features);
      if (header.format() == Header.WITH_FEATURES) {
        body.json(features.toJson());
      }
      content.writeTo(body);
      body.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    int end = file.size();
    file.writeBytes(new byte[Integer.BYTES]);
    byte[] bytes = file.toByteArray();
    return ByteBuffer.wrap(bytes).putInt(end, Header.checksum(bytes, end)).array();
  }

  /** The features of the array as of this file, on which the layout of its values may depend. */
  Features features() {
    return features;
  }

  /** Writes a number in zigzag LEB128. */
  void number(long value) throws IOException {
    if (position > buffer.length - Varints.MOST_BYTES) {
      flush();
    }
    position = Varints.write(Varints.zigzag(value), buffer, position);
  }

  void bytes(byte[] bytes) throws IOException {
    number(bytes.length);
    if (bytes.length > buffer.length - position) {
      flush();
      out.write(bytes);
    } else {
      System.arraycopy(bytes, 0, buffer, position, bytes.length);
      position += bytes.length;
    }
  }

  void text(String text) throws IOException {
    bytes(text.getBytes(StandardCharsets.UTF_8));
  }

  void paths(List<String> paths) throws IOException {
    number(paths.size());
    for (String path : paths) {
      text(path);
    }
  }

  void json(JsonNode json) throws IOException {
    bytes(LogJson.MAPPER.writeValueAsBytes(json));
  }

  void files(List<DataFile> files) throws IOException {
    number(files.size());
    long previousTime = 0;
    for (DataFile file : files) {
      text(file.path());
      number(file.size());
      number(file.size() - file.indexOffset());
      number(file.indexChecksum());
      number(file.run());
      number(file.cells());
      number(file.tiles());
      number(file.columns());
      number(file.minSystemTime() - previousTime);
      number(file.maxSystemTime() - file.minSystemTime());
      number(DataFile.NEVER - file.removedAt());
      number(DataFile.NEVER - file.replacedAt());
      number(DataFile.NEVER - file.purgeableAt());
      number(file.hasValidTimes() ? 1 : 0);
      bytes(file.ranges());
      if (features.has(Feature.DELETION_MARKS)) {
        marks(file.marks());
      }
      previousTime = file.minSystemTime();
    }
  }

  private void marks(List<MarkFile> marks) throws IOException {
    number(marks.size());
    for (MarkFile file : marks) {
      text(file.path());
      number(file.size());
      number(file.checksum());
      number(file.cells());
      number(file.firstAt());
      number(file.lastAt() - file.firstAt());
    }
  }

  private void flush() throws IOException {
    out.write(buffer, 0, position);
    position = 0;
  }
}
