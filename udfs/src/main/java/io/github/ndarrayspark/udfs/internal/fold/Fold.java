package io.github.ndarrayspark.udfs.internal.fold;

/**
 * Reduces one row, element by element.
 *
 * <p>Generated code makes one per row and calls it through its exact class, which lets the JIT keep
 * its fields in registers; interpreted code calls the same methods. A subclass therefore has a
 * public constructor without arguments, and overrides the one {@code add} and the one getter that
 * suit it. The result may be read after any element, which is how running totals are made.
 */
public abstract class Fold {
  /** Passes over a NULL element, or a pair that holds one. */
  public void skip() {}

  /** Takes an integer, a boolean as 0 or 1, or a date or time as Spark stores it. */
  public void add(long value) {
    throw unsupported();
  }

  public void add(double value) {
    throw unsupported();
  }

  /** Takes a decimal, or anything that is only counted. */
  public void addObject(Object value) {
    throw unsupported();
  }

  public void addPair(double x, double y) {
    throw unsupported();
  }

  /** Whether the elements so far give no answer. */
  public abstract boolean isNull();

  public long longValue() {
    throw unsupported();
  }

  public double doubleValue() {
    throw unsupported();
  }

  public Object objectValue() {
    throw unsupported();
  }

  private IllegalStateException unsupported() {
    return new IllegalStateException(getClass().getName() + " was given the wrong kind of value");
  }
}
