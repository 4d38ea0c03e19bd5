package io.github.ndarrayspark.interchange.internal.matrix;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LineReader;

/** The lines of a text file, which may be gzipped, and the words of the current line. */
final class MatrixLines implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final SourceFile file;
  private final boolean compressed;
  private final LineReader reader;
  private final Text line = new Text();
  private final long start;
  private long position;
  private int cursor;

  /** Starts at an offset, which must be 0 in a compressed file. */
  MatrixLines(Configuration conf, Path path, long offset) {
    this.file = SourceFile.open(conf, path);
    this.start = offset;
    this.position = offset;
    try {
      this.compressed = file.length() >= 2 && ByteBuffer.wrap(file.read(0, 2)).getChar() == 0x1f8b;
      InputStream stream = file.streamFrom(offset);
      this.reader =
          new LineReader(
              compressed ? new GZIPInputStream(stream, BUFFER_BYTES) : stream, BUFFER_BYTES);
    } catch (IOException e) {
      file.close();
      throw failure(e);
    }
  }

  boolean isCompressed() {
    return compressed;
  }

  long fileLength() {
    return file.length();
  }

  /** The offset of the next line in the text. */
  long position() {
    return position;
  }

  long bytesRead() {
    return Math.min(position - start, file.length());
  }

  /** Moves to the next line; false at the end. Only the first 64 KiB of a line are kept. */
  boolean next() {
    try {
      int consumed = reader.readLine(line, BUFFER_BYTES, 1 << 30);
      position += consumed;
      cursor = 0;
      return consumed > 0;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The current line, without a byte-order mark. */
  String text() {
    String text = line.toString();
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Whether the rest of the line holds more than blanks and a comment. */
  boolean hasWord() {
    byte[] bytes = line.getBytes();
    while (cursor < line.getLength() && isBlank(bytes[cursor])) {
      cursor++;
    }
    return cursor < line.getLength() && bytes[cursor] != '%';
  }

  long integer() {
    int from = word();
    byte[] bytes = line.getBytes();
    long value = 0;
    for (int at = from; at < cursor; at++) {
      if (bytes[at] < '0' || bytes[at] > '9' || at - from >= 18) {
        return unusualInteger(text(from));
      }
      value = 10 * value + bytes[at] - '0';
    }
    return value;
  }

  double real() {
    String word = text(word()).toLowerCase(Locale.ROOT);
    try {
      return switch (word) {
        case "nan", "-nan" -> Double.NaN;
        case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
        case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
        default -> Double.parseDouble(word.replace('d', 'e'));
      };
    } catch (NumberFormatException e) {
      throw malformed("has `" + word + "` where a number belongs");
    }
  }

  ArrayException malformed(String problem) {
    String text = text();
    return SourceErrors.damaged(
        file.path(),
        "the line `%s` %s".formatted(text.substring(0, Math.min(80, text.length())), problem));
  }

  @Override
  public void close() {
    try (file) {
      reader.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private long unusualInteger(String word) {
    try {
      return new BigDecimal(word).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw malformed("has `" + word + "` where a 64-bit integer belongs");
    }
  }

  private int word() {
    if (!hasWord()) {
      throw malformed("lacks a number");
    }
    int from = cursor;
    while (cursor < line.getLength() && !isBlank(line.getBytes()[cursor])) {
      cursor++;
    }
    return from;
  }

  private String text(int from) {
    return new String(line.getBytes(), from, cursor - from, StandardCharsets.UTF_8);
  }

  private static boolean isBlank(byte character) {
    return character == ' ' || character == '\t';
  }

  private ArrayException failure(IOException cause) {
    return cause instanceof ZipException || cause instanceof EOFException
        ? ArrayException.corruptFile(file.path().toString(), "it cannot be unzipped", cause)
        : SourceErrors.unreadable(file.path(), cause);
  }
}
