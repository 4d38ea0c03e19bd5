package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;

/**
 * A file's characters with every kind of line end as {@code \n}, followed by the line {@link #END}.
 * Bytes that the charset does not define are an error.
 */
final class CsvText extends Reader {
  /** A record that no file has. If the parser does not return it, a quote was left open. */
  static final String END = "\uFFFE";

  private static final String UNDECODABLE = "\uFFFF";

  private final BufferedReader lines;
  private final Charset charset;
  private final LinePlace place;
  private final long skipped;
  private long number;
  private long room;
  private String line = "";
  private int cursor = 1;
  private boolean ended;

  /** Opens the text. The first lines come out empty, so that the rest keep their numbers. */
  CsvText(InputStream bytes, Charset charset, LinePlace place, long skipped) {
    this.charset = charset;
    this.place = place;
    this.skipped = skipped;
    this.lines =
        new BufferedReader(
            new InputStreamReader(
                bytes,
                charset
                    .newDecoder()
                    .onMalformedInput(CodingErrorAction.REPLACE)
                    .onUnmappableCharacter(CodingErrorAction.REPLACE)
                    .replaceWith(UNDECODABLE)),
            1 << 16);
  }

  long skippedLines() {
    return skipped;
  }

  /** Bounds what is read until the next call, so that an open quote cannot fill the heap. */
  void beginRecord() {
    room = SourceErrors.maxChunkBytes() / 8;
  }

  @Override
  public int read(char[] target, int at, int count) throws IOException {
    if (cursor > line.length() && !advance()) {
      return -1;
    }
    int copied = Math.min(count, line.length() - cursor);
    line.getChars(cursor, cursor + copied, target, at);
    if (copied < count) {
      target[at + copied++] = '\n';
    }
    cursor += copied;
    room -= copied;
    if (room < 0) {
      throw place
          .atLine(number)
          .error(
              "a record has run on for more characters than memory allows",
              "Look for a quote above that is never closed, or set quote = ''.");
    }
    return copied;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private boolean advance() throws IOException {
    if (ended) {
      return false;
    }
    line = lines.readLine();
    cursor = 0;
    number++;
    if (line == null) {
      ended = true;
      line = END;
    } else if (number <= skipped) {
      line = "";
    } else if (line.contains(UNDECODABLE)) {
      throw place
          .atLine(number)
          .error(
              "the bytes are not %s in `%s`"
                  .formatted(charset, LinePlace.brief(line.replace(UNDECODABLE, "?"))),
              "Set the option encoding, as in 'windows-1252' or 'GBK', or save the file as UTF-8.");
    } else if (line.startsWith("\uFEFF")) {
      line = line.substring(1);
    }
    return true;
  }
}
