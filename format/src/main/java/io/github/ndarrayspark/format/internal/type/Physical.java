package io.github.ndarrayspark.format.internal.type;

/** The canonical in-memory layouts. Each has one vector class. */
public enum Physical {
  BOOL,
  INT,
  LONG,
  FLOAT,
  DOUBLE,
  BYTES,
  LIST,
  STRUCT
}
