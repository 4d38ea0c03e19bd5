package io.github.ndarrayspark.extensions.internal.parser;

import java.util.ArrayList;
import java.util.List;

/**
 * SQL after its edits, with the way back to the user's text. Positions count code points, as those
 * of Spark's parser do.
 */
final class RewrittenSql {
  /** The user's {@code [from, to)} became {@code [newFrom, newTo)}. */
  private record Edit(int from, int to, int newFrom, int newTo) {}

  private final SourceText original;
  private final String text;
  private final List<Edit> edits;

  private RewrittenSql(String original, String text, List<Edit> edits) {
    this.original = new SourceText(original);
    this.text = text;
    this.edits = edits;
  }

  SourceText original() {
    return original;
  }

  String text() {
    return text;
  }

  /** Where the user wrote something that starts at this position of the rewritten text. */
  int originalStart(int position) {
    Edit edit = lastEditFrom(position);
    return position < edit.newTo ? edit.from : edit.to + position - edit.newTo;
  }

  /** The same for something whose last character is at this position. */
  int originalStop(int position) {
    Edit edit = lastEditFrom(position);
    return position < edit.newTo ? edit.to - 1 : edit.to + position - edit.newTo;
  }

  /**
   * What the user wrote for the last occurrence of a piece of the rewritten text, if it has one.
   */
  String originalOf(String piece) {
    int offset = text.lastIndexOf(piece);
    if (offset < 0) {
      return piece;
    }
    int start = text.codePointCount(0, offset);
    return original.slice(
        originalStart(start), originalStop(start + piece.codePointCount(0, piece.length()) - 1));
  }

  /** Whether the character at this position came from an edit. */
  boolean isGenerated(int position) {
    return position < lastEditFrom(position).newTo;
  }

  private Edit lastEditFrom(int position) {
    int low = 0;
    int high = edits.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (edits.get(middle).newFrom <= position) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return edits.get(low);
  }

  /** Takes edits from left to right. */
  static final class Builder {
    private final String original;
    private final StringBuilder text = new StringBuilder();
    private final List<Edit> edits = new ArrayList<>(List.of(new Edit(0, 0, 0, 0)));
    private int copied;

    Builder(String original) {
      this.original = original;
    }

    /** Puts {@code replacement} in place of the characters {@code [start, end)}. */
    void edit(int start, int end, String replacement) {
      Edit last = edits.get(edits.size() - 1);
      int gap = original.codePointCount(copied, start);
      int from = last.to + gap;
      int newFrom = last.newTo + gap;
      edits.add(
          new Edit(
              from,
              from + original.codePointCount(start, end),
              newFrom,
              newFrom + replacement.codePointCount(0, replacement.length())));
      text.append(original, copied, start).append(replacement);
      copied = end;
    }

    RewrittenSql build() {
      text.append(original, copied, original.length());
      return new RewrittenSql(original, text.toString(), edits);
    }
  }
}
