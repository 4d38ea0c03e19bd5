package io.github.ndarrayspark.interchange.internal.hdf5;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;

/** Reads the little-endian fields of an HDF5 structure, one after another. */
final class Cursor {
  /** The address of what was never written, and the maximum length of an unlimited axis. */
  static final long UNDEFINED = -1;

  private final byte[] bytes;
  private final int addressBytes;
  private final int lengthBytes;
  private int position;

  Cursor(byte[] bytes, int addressBytes, int lengthBytes) {
    this.bytes = bytes;
    this.addressBytes = addressBytes;
    this.lengthBytes = lengthBytes;
  }

  /** The bytes needed to write a positive number. */
  static int widthOf(long number) {
    return log2(number) / 8 + 1;
  }

  static int log2(long number) {
    return Long.SIZE - 1 - Long.numberOfLeadingZeros(number);
  }

  int u8() {
    return (int) number(1);
  }

  int u16() {
    return (int) number(2);
  }

  long u32() {
    return number(4);
  }

  long address() {
    return orUndefined(addressBytes);
  }

  long length() {
    return orUndefined(lengthBytes);
  }

  long number(int width) {
    int start = advance(width);
    long number = 0;
    for (int i = width - 1; i >= 0; i--) {
      number = number << 8 | (bytes[start + i] & 0xff);
    }
    return number;
  }

  byte[] bytes(long count) {
    return Arrays.copyOfRange(bytes, advance(count), position);
  }

  /** UTF-8 text in a field of some bytes, up to its first zero. NetCDF marks its UTF-8 as ASCII. */
  String text(long count) {
    int start = advance(count);
    int end = start;
    while (end < position && bytes[end] != 0) {
      end++;
    }
    return new String(bytes, start, end - start, StandardCharsets.UTF_8);
  }

  /** Takes the next bytes as a structure of their own. */
  Cursor part(long count) {
    return new Cursor(bytes(count), addressBytes, lengthBytes);
  }

  /** Another cursor, that far beyond this one. */
  Cursor ahead(long count) {
    return new Cursor(bytes, addressBytes, lengthBytes).skip(position + count);
  }

  Cursor skip(long count) {
    advance(count);
    return this;
  }

  int remaining() {
    return bytes.length - position;
  }

  private long orUndefined(int width) {
    long number = number(width);
    return number == -1L >>> (Long.SIZE - 8 * width) ? UNDEFINED : number;
  }

  private int advance(long count) {
    int start = (int) Objects.checkFromIndexSize(position, count, bytes.length);
    position += (int) count;
    return start;
  }
}
