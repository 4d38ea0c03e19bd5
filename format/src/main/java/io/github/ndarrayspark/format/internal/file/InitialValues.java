package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Base64;

/** The value that an added attribute has in the cells that were written before it. */
public final class InitialValues {
  private InitialValues() {}

  /** The field with this value, a vector of one that is not NULL. */
  public static Field give(Field field, Vector value) {
    return field.withMetadata(
        Field.INITIAL_VALUE, Base64.getEncoder().encodeToString(Codec.encodeFast(value)));
  }

  /** The column of so many cells in a file that lacks it. */
  static Vector of(Field field, int cells) {
    if (!field.hasInitialValue()) {
      return Vectors.nulls(field.type(), cells);
    }
    byte[] bytes = Base64.getDecoder().decode(field.metadata().get(Field.INITIAL_VALUE));
    return Codec.view(bytes, 0, bytes.length, field.type(), 1).canonical().take(new int[cells]);
  }
}
