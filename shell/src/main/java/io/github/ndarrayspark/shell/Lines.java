package io.github.ndarrayspark.shell;

import org.apache.spark.sql.Row;

/** A format for other programs, which spells each row on its own. */
interface Lines {
  /** What comes before the rows, with its line break; perhaps nothing. */
  String header();

  /** One row, with its line break. */
  String line(Row row);
}
