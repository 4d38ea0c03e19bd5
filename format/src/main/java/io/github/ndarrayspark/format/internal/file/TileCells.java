package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The cells of a fetched tile, decoded column by column as they are asked for. */
public final class TileCells implements Filter.Source {
  private final Tile tile;
  private final Fetch fetch;
  private final Box box;
  private final List<Integer> shown;
  private final Map<Integer, Vector> decoded = new HashMap<>();

  public TileCells(Tile tile, Fetch fetch) {
    this(tile, fetch, List.of());
  }

  /** For a reader that will ask for the values of these columns. */
  public TileCells(Tile tile, Fetch fetch, List<Integer> shown) {
    this.shown = shown;
    this.tile = tile;
    this.fetch = fetch;
    this.box = tile.fullBox();
  }

  public Tile tile() {
    return tile;
  }

  /** The box that it fills, or null. */
  public Box box() {
    return box;
  }

  @Override
  public int length() {
    return tile.cells();
  }

  @Override
  public Vector column(int column) {
    return decoded.computeIfAbsent(column, key -> read(column, null, EncodedArray::canonical));
  }

  @Override
  public long[] mask(int column, KeySet keys) {
    return isImpliedAxis(column) ? box.mask(column, keys) : Filter.Source.super.mask(column, keys);
  }

  @Override
  public long[] mask(int column, Match match) {
    long[] mask = testsEncoded(column) ? decode(column, array -> array.matches(match)) : null;
    return mask == null ? match.mask(column(column)) : mask;
  }

  @Override
  public long[] validity(int column) {
    return tile.bytes(column) == 0 || decoded.containsKey(column)
        ? column(column).validity()
        : decode(column, EncodedArray::validity);
  }

  /** Numbers that will be decoded anyway are tested afterwards, so that it happens once. */
  private boolean testsEncoded(int column) {
    return tile.bytes(column) > 0
        && !decoded.containsKey(column)
        && !(shown.contains(column) && Values.hasKeys(Cells.typeOf(tile.file().schema(), column)));
  }

  /** What an operation on the encoded form of a column gives, or null if it stores nothing. */
  public <T> T compute(int column, Function<EncodedArray, T> operation) {
    return tile.bytes(column) == 0 ? null : decode(column, operation);
  }

  /**
   * The values at ascending positions, or all for null. They last until the scratch is used again.
   */
  public Vector column(int column, int[] positions, Scratch scratch) {
    Vector known = decoded.get(column);
    if (known != null) {
      return positions == null ? known : known.take(positions);
    }
    Vector some = positions == null ? null : fetch.takeFromParts(tile, column, positions, scratch);
    if (some != null) {
      return some;
    }
    return read(
        column,
        positions,
        array -> positions == null ? array.canonical(scratch) : array.take(positions, scratch));
  }

  /** As {@link #column(int, int[], Scratch)} for lists, each cut to its first items. */
  public Vector levels(int column, int[] positions, int levels, Scratch scratch) {
    return read(
        column,
        positions,
        array ->
            positions == null
                ? array.levels(levels, scratch)
                : array.levels(levels, scratch).take(positions));
  }

  /** As {@link EncodedArray#byLevel}, for a column of lists. */
  public Vector byLevel(int column, int levels, Scratch scratch) {
    return compute(column, array -> array.byLevel(levels, scratch));
  }

  /** The system or valid times of every cell. */
  public long[] times(int column) {
    return ((LongVector) column(column)).values();
  }

  /** Everything, with system times; every column must have been fetched. */
  public Cells all() {
    boolean hasValidTimes = tile.file().entry().hasValidTimes();
    return new Cells(
        length(),
        tile.file().schema().columnCount(),
        column ->
            column >= 0 || column == Cells.SYSTEM_TIME || hasValidTimes ? column(column) : null);
  }

  public boolean isImpliedAxis(int column) {
    return box != null && column >= 0 && column < tile.file().schema().rank();
  }

  /** The cascade of encodings of a fetched column, or null if it stores nothing. */
  public String describe(int column) {
    return compute(column, EncodedArray::describe);
  }

  private Vector read(int column, int[] positions, Function<EncodedArray, Vector> decoder) {
    if (tile.bytes(column) > 0) {
      return decode(column, decoder);
    }
    DType type = Cells.typeOf(tile.file().schema(), column);
    int count = positions == null ? length() : positions.length;
    if (isImpliedAxis(column)) {
      return box.coordinates(column, type, positions);
    }
    return column < 0
        ? Vectors.repeat(type, tile.range(column).min(), count)
        : InitialValues.of(tile.file().schema().field(column), count);
  }

  private <T> T decode(int column, Function<EncodedArray, T> decoder) {
    EncodedArray array = fetch.encoded(tile, column);
    try {
      return decoder.apply(array);
    } catch (RuntimeException e) {
      throw tile.file().damaged(e);
    }
  }
}
