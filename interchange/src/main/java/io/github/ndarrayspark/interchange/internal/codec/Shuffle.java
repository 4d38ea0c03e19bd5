package io.github.ndarrayspark.interchange.internal.codec;

/** The filter that stores all elements' first bytes, then all their second bytes, and so on. */
public record Shuffle(int width) implements ByteCodec {
  @Override
  public byte[] decode(byte[] input, int expected) {
    byte[] output = input.clone();
    int count = input.length / width;
    for (int plane = 0; plane < width && count > 0; plane++) {
      for (int i = 0; i < count; i++) {
        output[i * width + plane] = input[plane * count + i];
      }
    }
    return output;
  }

  /** The same for bits. Blosc leaves a block as it is unless it holds a multiple of 8 elements. */
  byte[] decodeBits(byte[] input) {
    int count = input.length / width;
    if (count % 8 != 0) {
      return input;
    }
    byte[] output = input.clone();
    int rowBytes = count / 8;
    for (int plane = 0; plane < width; plane++) {
      for (int group = 0; group < rowBytes; group++) {
        long square = 0;
        for (int bit = 0; bit < 8; bit++) {
          square |= (input[(plane * 8 + bit) * rowBytes + group] & 0xffL) << (8 * bit);
        }
        square = transpose(square);
        for (int i = 0; i < 8; i++) {
          output[(group * 8 + i) * width + plane] = (byte) (square >>> (8 * i));
        }
      }
    }
    return output;
  }

  /** Mirrors 8 by 8 bits in their diagonal, by swapping ever larger corners. */
  private static long transpose(long square) {
    long bits = swap(square, 7, 0x00AA00AA00AA00AAL);
    bits = swap(bits, 14, 0x0000CCCC0000CCCCL);
    return swap(bits, 28, 0x00000000F0F0F0F0L);
  }

  private static long swap(long bits, int distance, long mask) {
    long difference = (bits ^ (bits >>> distance)) & mask;
    return bits ^ difference ^ (difference << distance);
  }
}
