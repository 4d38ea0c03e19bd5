package io.github.ndarrayspark.format.internal.log;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.encoding.Varints;
import io.github.ndarrayspark.format.internal.io.Locations;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Reads what {@link BodyWriter} wrote. Memory follows the bytes found, not the lengths claimed. */
final class BodyReader {
  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private Features features = Features.NONE;

  interface Content<T> {
    T readFrom(Header header, BodyReader body) throws IOException;
  }

  private BodyReader(InputStream in) {
    this.in = in;
  }

  /** Checks and parses a file. Whatever is wrong with it becomes an error that names it. */
  static <T> T decode(String file, byte[] bytes, Content<T> content) {
    Header header = Header.decode(file, bytes);
    int end = bytes.length - Integer.BYTES;
    if (end < Header.SIZE || ByteBuffer.wrap(bytes).getInt(end) != Header.checksum(bytes, end)) {
      throw ArrayException.corruptFile(file, "it is cut short or fails its checksum", null);
    }
    try (InputStream in =
        new ZstdInputStreamNoFinalizer(
            new ByteArrayInputStream(bytes, Header.SIZE, end - Header.SIZE))) {
      BodyReader body = new BodyReader(in);
      if (header.format() == Header.WITH_FEATURES) {
        body.features = Features.of(body.json());
        require(!body.features.isEmpty(), "it names no feature");
        body.features.checkReadable(file);
      }
      return content.readFrom(header, body);
    } catch (IOException | RuntimeException e) {
      if (e instanceof ArrayException known && known.code() == ArrayException.Code.NEWER_FORMAT) {
        throw known;
      }
      throw ArrayException.corruptFile(file, "its content is malformed (" + e + ")", e);
    }
  }

  static void require(boolean holds, String problem) throws IOException {
    if (!holds) {
      throw new IOException(problem);
    }
  }

  /** The features of the array as of this file, on which the layout of its values may depend. */
  Features features() {
    return features;
  }

  long number() throws IOException {
    return Varints.unzigzag(Varints.read(this::next));
  }

  private byte next() throws IOException {
    if (position == limit) {
      fill();
    }
    return buffer[position++];
  }

  int count() throws IOException {
    long count = number();
    require(count >= 0 && count <= Integer.MAX_VALUE, "a count is out of range");
    return (int) count;
  }

  byte[] bytes() throws IOException {
    return take(count());
  }

  /** Reads the path of a data file. */
  String path() throws IOException {
    int length = count();
    String path;
    if (length <= limit - position) {
      path = new String(buffer, position, length, StandardCharsets.UTF_8);
      position += length;
    } else {
      path = new String(take(length), StandardCharsets.UTF_8);
    }
    require(Locations.staysInside(path), "a path leads out of the array's folder");
    return path;
  }

  List<String> paths() throws IOException {
    List<String> paths = new ArrayList<>();
    for (int left = count(); left > 0; left--) {
      paths.add(path());
    }
    return paths;
  }

  JsonNode json() throws IOException {
    return LogJson.MAPPER.readTree(bytes());
  }

  List<DataFile> files() throws IOException {
    List<DataFile> files = new ArrayList<>();
    long previousTime = 0;
    for (int left = count(); left > 0; left--) {
      DataFile file = file(previousTime);
      files.add(file);
      previousTime = file.minSystemTime();
    }
    return Collections.unmodifiableList(files);
  }

  private DataFile file(long previousTime) throws IOException {
    String path = path();
    long size = number();
    long indexSize = number();
    int indexChecksum = (int) number();
    long run = number();
    long cells = number();
    int tiles = count();
    int columns = count();
    long minSystemTime = previousTime + number();
    return new DataFile(
        path,
        size,
        size - indexSize,
        indexChecksum,
        run,
        cells,
        tiles,
        columns,
        minSystemTime,
        minSystemTime + number(),
        DataFile.NEVER - number(),
        DataFile.NEVER - number(),
        DataFile.NEVER - number(),
        number() != 0,
        bytes(),
        features.has(Feature.DELETION_MARKS) ? marks() : List.of(),
        Set.of());
  }

  private List<MarkFile> marks() throws IOException {
    List<MarkFile> marks = new ArrayList<>();
    for (int left = count(); left > 0; left--) {
      String path = path();
      int size = count();
      int checksum = (int) number();
      long cells = number();
      long firstAt = number();
      marks.add(
          new MarkFile(path, size, checksum, cells, firstAt, firstAt + number(), DataFile.NEVER));
    }
    return List.copyOf(marks);
  }

  private byte[] take(int length) throws IOException {
    if (length <= limit - position) {
      position += length;
      return Arrays.copyOfRange(buffer, position - length, position);
    }
    ByteArrayOutputStream taken = new ByteArrayOutputStream();
    while (taken.size() < length) {
      if (position == limit) {
        fill();
      }
      int step = Math.min(length - taken.size(), limit - position);
      taken.write(buffer, position, step);
      position += step;
    }
    return taken.toByteArray();
  }

  private void fill() throws IOException {
    position = 0;
    limit = in.readNBytes(buffer, 0, buffer.length);
    if (limit == 0) {
      throw new EOFException("it ends early");
    }
  }
}
