package io.github.ndarrayspark.engine.internal.resample;

/** How values are carried from the labels of a grid to other places. */
public enum Method {
  NEAREST,
  LINEAR,
  CONSERVATIVE
}
