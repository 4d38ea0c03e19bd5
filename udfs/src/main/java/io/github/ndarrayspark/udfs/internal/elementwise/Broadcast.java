package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.call.Position;
import io.github.ndarrayspark.udfs.internal.cell.Shapes;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** Finds the shape of a fused loop from the shapes of its operands. Generated code calls it. */
public final class Broadcast implements Serializable {
  /**
   * The function on whose behalf a loop runs.
   *
   * @param nullOnMismatch whether inputs of different shapes give NULL instead of an error
   */
  public record Caller(String name, Position position, boolean nullOnMismatch)
      implements Serializable {}

  private final Caller caller;
  private final int[][] operandsOfInput;

  /** Takes, for each input that is an array, the numbers of the array operands it is made from. */
  Broadcast(Caller caller, int[][] operandsOfInput) {
    this.caller = caller;
    this.operandsOfInput = operandsOfInput;
  }

  /** The shape of one operand, which must be rectangular. */
  public int[] shapeOf(ArrayData operand, int rank) {
    try {
      return Shapes.of(operand, rank);
    } catch (ArrayFunctionException e) {
      throw caller.position.place(e);
    }
  }

  /**
   * The shape of the loop, or null if the result is NULL. The operands of one input stretch to fit
   * each other; different inputs must agree exactly.
   */
  public int[] shape(int[][] operands) {
    try {
      int[] common = stretch(operands, operandsOfInput[0]);
      for (int input = 1; input < operandsOfInput.length; input++) {
        int[] shape = stretch(operands, operandsOfInput[input]);
        if (!Arrays.equals(common, shape)) {
          if (caller.nullOnMismatch) {
            return null;
          }
          throw ErrorClass.SHAPE_MISMATCH.atRuntime(
              "%s needs arrays of one shape, but got %s and %s. Slice or pad them to agree.",
              caller.name, Shapes.describe(common), Shapes.describe(shape));
        }
      }
      return common;
    } catch (ArrayFunctionException e) {
      throw caller.position.place(e);
    }
  }

  private static int[] stretch(int[][] operands, int[] chosen) {
    int[] result = operands[chosen[0]];
    for (int i = 1; i < chosen.length; i++) {
      result = stretch(result, operands[chosen[i]]);
    }
    return result;
  }

  private static int[] stretch(int[] left, int[] right) {
    if (Arrays.equals(left, right)) {
      return left;
    }
    int[] result = new int[Math.max(left.length, right.length)];
    boolean empty = false;
    for (int axis = 0; axis < result.length; axis++) {
      int a = length(left, axis - (result.length - left.length));
      int b = length(right, axis - (result.length - right.length));
      if (a != b && a != 1 && b != 1) {
        throw ErrorClass.SHAPE_MISMATCH.atRuntime(
            "Cannot broadcast shapes %s and %s. Counting from the last axis, lengths must be equal"
                + " or 1; slice or reshape one side.",
            Shapes.describe(left), Shapes.describe(right));
      }
      result[axis] = empty ? 0 : a == 1 ? b : a;
      empty = result[axis] == 0;
    }
    if (!Arrays.equals(result, left) && !Arrays.equals(result, right)) {
      SizeLimits.checkShape(result);
    }
    return result;
  }

  /** An axis that is missing, or lies below an empty one and so has no known length, stretches. */
  private static int length(int[] shape, int axis) {
    return axis < 0 || (axis > 0 && shape[axis - 1] == 0) ? 1 : shape[axis];
  }
}
