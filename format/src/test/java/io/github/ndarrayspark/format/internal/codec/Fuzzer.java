package io.github.ndarrayspark.format.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.encoding.Between;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.Random;

/** Damages encoded bytes. They must then be refused as malformed, or decode to a sound vector. */
final class Fuzzer {
  private static final int ROUNDS = 12;

  private final Random random;
  private final Scratch scratch = new Scratch();
  private int refused;

  Fuzzer(Random random) {
    this.random = random;
  }

  int refused() {
    return refused;
  }

  void damage(byte[] encoded, DType type, int length) {
    for (int round = 0; round < ROUNDS && encoded.length > 0; round++) {
      byte[] bytes =
          Arrays.copyOf(encoded, round == 0 ? random.nextInt(encoded.length) : encoded.length);
      for (int hits = round == 0 ? 0 : 1 + random.nextInt(2); hits > 0; hits--) {
        // Headers are where the damage is most telling.
        int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(24, bytes.length));
        int[] values = {random.nextInt(256), random.nextInt(20), 255, bytes[at] + 1, bytes[at] - 1};
        bytes[at] = (byte) values[random.nextInt(values.length)];
      }
      try {
        read(Codec.view(bytes, 0, bytes.length, type, length));
      } catch (MalformedDataException e) {
        refused++;
      }
    }
  }

  private void read(EncodedArray array) {
    int length = array.length();
    int position = random.nextInt(length);
    switch (random.nextInt(6)) {
      case 0 -> walk(array.slice(position, length), length - position);
      case 1 -> walk(array.take(new int[] {position, 0}), 2);
      case 2 -> {
        if (array.type().physical() == Physical.LIST) {
          walk(array.levels(2), length);
        } else if (array.max() instanceof Number && array.min() != null) {
          assertThat(array.sum()).isNotNull();
        }
      }
      case 3 -> {
        if (Values.hasKeys(array.type())) {
          assertThat(array.mask(new Between(0, position))).hasSameSizeAs(Bits.none(length));
        }
      }
      default -> walk(array.canonical(scratch), length);
    }
  }

  private static void walk(Vector vector, int length) {
    assertThat(vector.length()).isEqualTo(length);
    assertThat(vector.slice(0, length).nullCount()).isEqualTo(vector.nullCount());
  }
}
