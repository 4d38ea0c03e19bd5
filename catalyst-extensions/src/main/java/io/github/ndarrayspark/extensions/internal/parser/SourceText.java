package io.github.ndarrayspark.extensions.internal.parser;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.trees.CurrentOrigin;
import org.apache.spark.sql.catalyst.trees.Origin;
import scala.Option;

/** SQL text and where its lines start. Positions count code points. */
final class SourceText {
  private final String text;
  private final int[] codePoints;
  private final int[] lineStarts;

  SourceText(String text) {
    this.text = text;
    this.codePoints = text.codePoints().toArray();
    this.lineStarts =
        IntStream.rangeClosed(0, codePoints.length)
            .filter(position -> position == 0 || codePoints[position - 1] == '\n')
            .toArray();
  }

  String text() {
    return text;
  }

  /** The text from {@code start} to {@code stop}, both included, as far as there is any. */
  String slice(int start, int stop) {
    int from = Math.min(start, codePoints.length);
    return new String(codePoints, from, Math.max(0, Math.min(stop + 1, codePoints.length) - from));
  }

  /** The position of a line, counted from 1, and a column, counted from 0. */
  int position(int line, int column) {
    return lineStarts[Math.max(0, Math.min(line, lineStarts.length) - 1)] + column;
  }

  /** Spark's description of the text from {@code start} to {@code stop}, both included. */
  Origin origin(int start, int stop) {
    int found = Arrays.binarySearch(lineStarts, start);
    int line = found >= 0 ? found : -found - 2;
    return SessionParser.relocate(
        CurrentOrigin.get(),
        Option.apply(line + 1),
        Option.apply(start - lineStarts[line]),
        Option.apply(start),
        Option.apply(Math.max(start, Math.min(stop, codePoints.length - 1))),
        Option.apply(text));
  }
}
