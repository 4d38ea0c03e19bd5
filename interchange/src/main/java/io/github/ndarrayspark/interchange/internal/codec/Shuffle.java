package io.github.ndarrayspark.interchange.internal.codec;

import io.github.ndarrayspark.format.internal.encoding.buffers.BitStream;

/** The filter that stores all elements' first bytes, then all their second bytes, and so on. */
public record Shuffle(int width) implements ByteCodec {
  @Override
  public byte[] decode(byte[] input, int expected) {
    byte[] output = new byte[input.length];
    int count = input.length / width;
    transpose(input, 0, width, count, output);
    System.arraycopy(input, count * width, output, count * width, input.length - count * width);
    return output;
  }

  /** Shuffles so many elements, from an offset on. */
  public void encode(byte[] input, int offset, int count, byte[] output) {
    transpose(input, offset, count, width, output);
  }

  /** Mirrors a matrix of bytes, in squares of four by four as far as they reach. */
  private static void transpose(byte[] input, int offset, int rows, int columns, byte[] output) {
    int wholeRows = rows & ~3;
    int wholeColumns = columns & ~3;
    if (rows < columns) {
      for (int row = 0; row < wholeRows; row += 4) {
        squares(
            input, offset + row * columns, columns, 4, output, row, rows, 4 * rows, columns / 4);
      }
    } else {
      for (int column = 0; column < wholeColumns; column += 4) {
        squares(
            input, offset + column, columns, 4 * columns, output, column * rows, rows, 4, rows / 4);
      }
    }
    for (int row = wholeRows; row < rows; row++) {
      for (int column = 0; column < wholeColumns; column++) {
        output[column * rows + row] = input[offset + row * columns + column];
      }
    }
    for (int column = wholeColumns; column < columns; column++) {
      for (int row = 0; row < rows; row++) {
        output[column * rows + row] = input[offset + row * columns + column];
      }
    }
  }

  /** Each side has a start, the distance between a square's rows, and that between squares. */
  private static void squares(
      byte[] in,
      int from,
      int inRow,
      int inStep,
      byte[] out,
      int to,
      int outRow,
      int outStep,
      int count) {
    for (int i = 0; i < count; i++, from += inStep, to += outStep) {
      int a = BitStream.getInt(in, from);
      int b = BitStream.getInt(in, from + inRow);
      int c = BitStream.getInt(in, from + 2 * inRow);
      int d = BitStream.getInt(in, from + 3 * inRow);
      int evenTop = (a & 0x00ff00ff) | ((b & 0x00ff00ff) << 8);
      int oddTop = ((a >>> 8) & 0x00ff00ff) | (b & 0xff00ff00);
      int evenBottom = (c & 0x00ff00ff) | ((d & 0x00ff00ff) << 8);
      int oddBottom = ((c >>> 8) & 0x00ff00ff) | (d & 0xff00ff00);
      BitStream.setInt(out, to, (evenTop & 0xffff) | (evenBottom << 16));
      BitStream.setInt(out, to + outRow, (oddTop & 0xffff) | (oddBottom << 16));
      BitStream.setInt(out, to + 2 * outRow, (evenTop >>> 16) | (evenBottom & 0xffff0000));
      BitStream.setInt(out, to + 3 * outRow, (oddTop >>> 16) | (oddBottom & 0xffff0000));
    }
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
