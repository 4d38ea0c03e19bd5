package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.format.ArrayException;
import java.io.Serializable;

/** A line of a file, counted from the byte at which a task began to read. */
record LinePlace(String file, long offset, long line) implements Serializable {
  private static final int SHOWN_CHARACTERS = 60;

  /** As much of a text as a message should quote. */
  static String brief(String text) {
    String flat = text.replace('\n', ' ');
    return flat.length() <= SHOWN_CHARACTERS ? flat : flat.substring(0, SHOWN_CHARACTERS) + "...";
  }

  LinePlace atLine(long number) {
    return new LinePlace(file, offset, number);
  }

  ArrayException error(String problem, String remedy) {
    return new ArrayException(
        ArrayException.Code.INVALID_VALUE, "At %s, %s. %s".formatted(this, problem, remedy));
  }

  @Override
  public String toString() {
    return "line " + line + (offset == 0 ? "" : " after byte " + offset) + " of " + file;
  }
}
