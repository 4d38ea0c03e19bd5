package io.github.ndarrayspark.interchange.internal.base;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Tiling;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A dimension of a source before its tiles are chosen.
 *
 * @param labels one for each position, or null where positions are shown as they are
 */
public record SourceAxis(String name, long length, Vector labels, Map<String, String> metadata) {
  /** Labels are kept in the schema, which every task holds; longer axes keep their positions. */
  public static final int MAX_LABELS = 1 << 21;

  public static SourceAxis numbered(String name, long length) {
    return new SourceAxis(name, length, null, Map.of());
  }

  /** Whether values can label an axis: some, all present and all different. */
  public static boolean canLabel(Vector values) {
    Set<Object> seen = new HashSet<>();
    for (int i = 0; i < values.length(); i++) {
      if (values.isNull(i) || Values.isNaN(values, i) || !seen.add(Values.identity(values, i))) {
        return false;
      }
    }
    return values.length() > 0;
  }

  /**
   * Dimensions whose tiles are as near to cubes as the lengths allow and hold about the default
   * cell capacity.
   *
   * @param density the share of positions that hold a cell
   */
  public static List<Dimension> tiled(List<SourceAxis> axes, double density) {
    long[] extents =
        Tiling.balanced(
            axes.stream().mapToLong(SourceAxis::length).toArray(),
            ArraySchema.DEFAULT_CELL_CAPACITY / density);
    return IntStream.range(0, extents.length)
        .mapToObj(axis -> axes.get(axis).dimension(extents[axis]))
        .toList();
  }

  /** The type that holds this axis's positions. */
  public DType positionType() {
    return length <= Integer.MAX_VALUE ? DType.INT32 : DType.INT64;
  }

  private Dimension dimension(long extent) {
    return labels == null
        ? new Dimension.Integral(
            new Field(name, positionType(), false, metadata), 0, Math.max(0, length - 1), extent)
        : new Dimension.Labelled(new Field(name, labels.type(), false, metadata), labels, extent);
  }
}
