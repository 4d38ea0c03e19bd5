package io.github.ndarrayspark.interchange.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/** Writes a NetCDF-3 file of any size, with one variable of doubles, {@code v}. */
public final class ClassicCube {
  private ClassicCube() {}

  /** Writes the file. Its dimensions are called a, b, c and so on; cells are numbered from 0. */
  public static void write(Path file, LongToDoubleFunction valueOfCell, int... shape)
      throws IOException {
    ByteBuffer header = ByteBuffer.allocate(1024).put(new byte[] {'C', 'D', 'F', 2}).putInt(0);
    header.putInt(10).putInt(shape.length);
    for (int axis = 0; axis < shape.length; axis++) {
      header.putInt(1).putInt(('a' + axis) << 24).putInt(shape[axis]);
    }
    header.putLong(0).putInt(11).putInt(1).putInt(1).putInt('v' << 24).putInt(shape.length);
    IntStream.range(0, shape.length).forEach(header::putInt);
    header.putLong(0).putInt(6).putInt(-1).putLong(header.capacity());
    try (OutputStream output = new BufferedOutputStream(Files.newOutputStream(file))) {
      output.write(header.array());
      ByteBuffer row = ByteBuffer.allocate(8 * shape[shape.length - 1]);
      long cells = Arrays.stream(shape).asLongStream().reduce(1, Math::multiplyExact);
      for (long cell = 0; cell < cells; cell++) {
        if (!row.putDouble(valueOfCell.applyAsDouble(cell)).hasRemaining()) {
          output.write(row.clear().array());
        }
      }
    }
  }
}
