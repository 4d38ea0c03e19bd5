package io.github.ndarrayspark.connector.internal.csv;

/** A way to understand all the cells of a column. Where several fit equally, the first is meant. */
enum Reading {
  BOOLEAN("a boolean"),
  PLAIN_NUMBER("a number"),
  POINT_NUMBER("a number"),
  COMMA_NUMBER("a number with a decimal comma"),
  DAY_FIRST("a date"),
  MONTH_FIRST("a date"),
  NUMBER_ARRAY("an array of numbers"),
  BOOLEAN_ARRAY("an array of booleans"),
  TEXT_ARRAY("an array of quoted strings");

  private final String description;

  Reading(String description) {
    this.description = description;
  }

  String description() {
    return description;
  }

  /** How this reading's numbers are written, or null if its cells are not numbers. */
  Numbers numbers() {
    return switch (this) {
      case PLAIN_NUMBER -> Numbers.PLAIN;
      case POINT_NUMBER -> Numbers.POINT;
      case COMMA_NUMBER -> Numbers.COMMA;
      default -> null;
    };
  }

  boolean isTime() {
    return this == DAY_FIRST || this == MONTH_FIRST;
  }

  boolean isArray() {
    return this == NUMBER_ARRAY || this == BOOLEAN_ARRAY || this == TEXT_ARRAY;
  }
}
