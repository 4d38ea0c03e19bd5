package io.github.ndarrayspark.format.internal.encoding;

import java.util.Arrays;

/** The bytes of one encoded node and its children, with what they would cost a reader. */
public final class Node {
  private byte[] bytes = new byte[32];
  private int size;
  private double penalty;
  private int highestId;

  /** The node of no values, or a part of another node. */
  public Node() {}

  public Node(int id) {
    bytes[size++] = (byte) id;
    highestId = id;
  }

  /** The one that costs less, or the first if they tie. A null is no candidate. */
  public static Node cheaper(Node first, Node second) {
    return first == null || (second != null && second.cost() < first.cost()) ? second : first;
  }

  public int size() {
    return size;
  }

  /** The highest id of an encoding in the tree. */
  public int highestId() {
    return highestId;
  }

  /** The size, plus the bytes that slow decoding has to save to be worth it. */
  public double cost() {
    return size + penalty;
  }

  /** Marks values as slow to decode: to be chosen, they must be clearly smaller. */
  public Node slow(int length) {
    penalty = Math.max(penalty, penalty(size, length));
    return this;
  }

  public static double penalty(double size, int length) {
    return Math.min(size / 4, length * 1.25 / Byte.SIZE);
  }

  public Node varint(long value) {
    int at = reserve(Varints.MOST_BYTES);
    size = Varints.write(value, bytes, at);
    return this;
  }

  public Node signed(long value) {
    return varint(Varints.zigzag(value));
  }

  public Node append(byte[] source, int offset, int count) {
    int at = reserve(count);
    System.arraycopy(source, offset, bytes, at, count);
    return this;
  }

  public Node child(Node child) {
    penalty += child.penalty;
    highestId = Math.max(highestId, child.highestId);
    return append(child.bytes, 0, child.size);
  }

  /** Adds zero bytes, and returns where in {@link #array} they start. */
  public int reserve(int count) {
    int start = size;
    size = Math.addExact(size, count);
    if (size > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size, 2 * start));
    }
    return start;
  }

  public byte[] array() {
    return bytes;
  }

  public byte[] toBytes() {
    return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
  }
}
