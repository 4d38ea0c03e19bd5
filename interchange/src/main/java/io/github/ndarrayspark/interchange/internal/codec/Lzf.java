package io.github.ndarrayspark.interchange.internal.codec;

import java.util.Arrays;

/**
 * A bare LZF stream, as h5py writes it: without the framing and lengths that libraries expect. A
 * control byte below 32 leads literals; any other holds a match's length and distance.
 */
public final class Lzf implements ByteCodec {
  @Override
  public byte[] decode(byte[] input, int expected) {
    byte[] output = new byte[Compressor.limit(expected)];
    int to = 0;
    for (int from = 0; from < input.length; ) {
      int control = input[from++] & 0xff;
      if (control < 32) {
        System.arraycopy(input, from, output, to, control + 1);
        from += control + 1;
        to += control + 1;
      } else {
        int end = to + 2 + (control >>> 5) + (control >>> 5 == 7 ? input[from++] & 0xff : 0);
        int distance = ((control & 0x1f) << 8 | (input[from++] & 0xff)) + 1;
        for (; to < end; to++) {
          output[to] = output[to - distance];
        }
      }
    }
    return Arrays.copyOf(output, to);
  }
}
