package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.scan.Selection;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.TupleIds;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers groups as they appear, for coordinates of any type and spread. */
final class HashedGroups implements Groups {
  private final ArraySchema schema;
  private final List<Integer> axes;
  private final TupleIds ids;
  private final Map<Object, Integer> stringIds = new HashMap<>();
  private final List<byte[]> strings = new ArrayList<>();

  HashedGroups(ArraySchema schema, List<Integer> axes) {
    this.schema = schema;
    this.axes = axes;
    this.ids = new TupleIds(axes.size());
  }

  @Override
  public int size() {
    return ids.size();
  }

  @Override
  public Placement place(Selection selection) {
    long[][] keys =
        axes.stream()
            .map(axis -> keys(selection.column(axis, new Scratch())))
            .toArray(long[][]::new);
    int[] groups = new int[selection.count()];
    long[] tuple = new long[keys.length];
    for (int i = 0; i < groups.length; i++) {
      for (int part = 0; part < keys.length; part++) {
        tuple[part] = keys[part][i];
      }
      groups[i] = ids.idOf(tuple);
    }
    return Placement.each(groups);
  }

  @Override
  public int groupOf(Tile tile) {
    return -1;
  }

  @Override
  public List<Vector> coordinates(int[] groups) {
    List<Vector> coordinates = new ArrayList<>();
    for (int axis : axes) {
      int part = coordinates.size();
      DType type = schema.storedType(axis);
      long[] keys = Arrays.stream(groups).mapToLong(group -> ids.get(group, part)).toArray();
      coordinates.add(
          Values.hasKeys(type)
              ? Values.ofKeys(type, keys, null)
              : Vectors.of(
                  type, Arrays.stream(keys).mapToObj(id -> strings.get((int) id)).toList()));
    }
    return coordinates;
  }

  private long[] keys(Vector vector) {
    if (!(vector instanceof BytesVector bytes)) {
      return Values.keys(vector);
    }
    long[] keys = new long[vector.length()];
    for (int i = 0; i < keys.length; i++) {
      if (i > 0 && Values.compare(vector, i, vector, i - 1) == 0) {
        keys[i] = keys[i - 1];
        continue;
      }
      keys[i] = stringIds.computeIfAbsent(Values.identity(vector, i), value -> strings.size());
      if (keys[i] == strings.size()) {
        strings.add(bytes.value(i));
      }
    }
    return keys;
  }
}
