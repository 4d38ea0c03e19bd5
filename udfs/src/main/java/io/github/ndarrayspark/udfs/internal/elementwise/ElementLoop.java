package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.OwnMethod;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionEquals;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;

/**
 * Generates one loop, nested once per axis, over the elements of some inputs. The operators that
 * make up an input are computed inside the loop, so no array is built for them.
 *
 * <p>Inputs are arrays of one shape, or scalars. The loop is skipped if an array is NULL. An
 * instance generates its loop once.
 */
public final class ElementLoop {
  private final CodegenContext context;
  private final Chain chain;
  private final List<Integer> arrays = new ArrayList<>();

  /** What the formulas refer to: each operand's element, then the values found before the loop. */
  private final List<ExprCode> references = new ArrayList<>();

  /** Each array operand's variable at the axis being generated. */
  private final Map<Integer, String> cursors = new HashMap<>();

  /** For each array operand and axis, a variable that is 0 where it stretches, otherwise -1. */
  private final Map<Integer, List<String>> indexMasks = new HashMap<>();

  private final List<String> lengths = new ArrayList<>();
  private final List<Expression> formulas = new ArrayList<>();

  /** The method that holds the loop, or null if it stands in place. */
  private OwnMethod method;

  private String broadcast;

  /** Fuses the inputs. {@code conversion} is put on top of each one's elements. */
  public ElementLoop(
      CodegenContext context,
      Broadcast.Caller caller,
      List<Expression> inputs,
      UnaryOperator<Expression> conversion) {
    this.context = context;
    // Spark has computed a shared subexpression already, so fusing it would do its work twice.
    this.chain =
        new Chain(
            caller,
            inputs,
            conversion,
            node -> context.subExprEliminationExprs().contains(new ExpressionEquals(node)));
    broadcast = context.addReferenceObj("broadcast", chain.broadcast(), Broadcast.class.getName());
  }

  /**
   * Declares {@code out} as the result of a method that holds the loop.
   *
   * @param use equal for two loops if {@code body} does the same with their elements
   * @param body declares the variables that it is handed, by {@link #forEach} or {@link #map}
   */
  public String inMethod(Object use, ExprCode out, DataType type, Function<ExprCode, String> body) {
    if (!OwnMethod.canTake(chain.operands())) {
      return body.apply(out);
    }
    method = new OwnMethod(context, chain.operands());
    broadcast = method.pass(Broadcast.class.getName(), broadcast);
    return method.call(List.of(use, chain.work()), out, type, body);
  }

  /** Runs the statements that {@code body} returns for one element of each input. */
  public String forEach(Function<List<ExprCode>, String> body) {
    return enclose(() -> visit(0, body));
  }

  /** Declares {@code out} as an array, in the loop's shape, of what {@code body} computes. */
  public String map(ExprCode out, DataType element, Function<List<ExprCode>, ExprCode> body) {
    return Code.lines(
        "boolean " + out.isNull() + " = true;",
        "ArrayData " + out.value() + " = null;",
        enclose(
            () ->
                build(0, element, body, array -> out.value() + " = " + array + ";")
                    + ("\n" + out.isNull() + " = false;")));
  }

  private String visit(int axis, Function<List<ExprCode>, String> body) {
    if (axis == chain.rank()) {
      List<ExprCode> elements = new ArrayList<>();
      return Code.lines(compute(elements), body.apply(elements));
    }
    return loop(axis, index -> visit(axis + 1, body));
  }

  private String build(
      int axis,
      DataType element,
      Function<List<ExprCode>, ExprCode> body,
      UnaryOperator<String> store) {
    ArrayOutput output =
        new ArrayOutput(context, ArrayLayout.of(element, chain.rank() - axis - 1).type());
    String loop =
        loop(
            axis,
            index -> {
              if (axis < chain.rank() - 1) {
                return build(axis + 1, element, body, item -> output.setObject(index, item));
              }
              List<ExprCode> elements = new ArrayList<>();
              String code = compute(elements);
              ExprCode value = body.apply(elements);
              return Code.lines(code, value.code().toString(), output.set(index, value));
            });
    return Code.lines(output.allocate(lengths.get(axis)), loop, store.apply(output.result()));
  }

  /** Evaluates the operands and finds the loop's shape, around the loops themselves. */
  private String enclose(Supplier<String> loops) {
    StringJoiner code = new StringJoiner("\n");
    StringJoiner present = new StringJoiner(" && ").add("true");
    for (Expression operand : chain.operands()) {
      int number = references.size();
      ExprCode value = method == null ? operand.genCode(context) : method.operands().get(number);
      code.add(value.code().toString());
      references.add(ExprCode.apply(value.isNull(), value.value()));
      if (chain.layout(number).rank() > 0) {
        arrays.add(number);
        present.add("!" + value.isNull());
      }
    }
    code.add("if (" + present + ") {");
    for (int number : arrays) {
      cursors.put(number, context.freshName("operand"));
      code.add("ArrayData " + cursors.get(number) + " = " + references.get(number).value() + ";");
    }
    String fits = context.freshName("fits");
    code.add("boolean " + fits + " = true;");
    if (chain.rank() > 0) {
      code.add(measure(fits));
    }
    code.add("if (" + fits + ") {");
    chain.formulas().forEach(formula -> formulas.add(hoist(formula, code)));
    return code.add(loops.get()).add("}").add("}").toString();
  }

  /** Declares the lengths and index masks. Vectors of one length get by without a call. */
  private String measure(String fits) {
    String shapes = context.freshName("shapes");
    String shape = context.freshName("shape");
    StringJoiner before = new StringJoiner("\n");
    StringJoiner operandShapes = new StringJoiner("\n");
    StringJoiner after = new StringJoiner("\n");
    StringJoiner uneven = new StringJoiner(" || ").add(Boolean.toString(chain.rank() > 1));
    for (int axis = 0; axis < chain.rank(); axis++) {
      String length = context.freshName("length");
      lengths.add(length);
      before.add("int %s = %s.numElements();".formatted(length, cursors.get(arrays.get(0))));
      after.add("%s = %s[%s];".formatted(length, shape, axis));
    }
    for (int number : arrays) {
      String array = cursors.get(number);
      int rank = chain.layout(number).rank();
      uneven.add(array + ".numElements() != " + lengths.get(0));
      operandShapes.add(
          rank == 1
              ? "%s[%s] = new int[] {%s.numElements()};".formatted(shapes, number, array)
              : "%s[%s] = %s.shapeOf(%s, %s);".formatted(shapes, number, broadcast, array, rank));
      List<String> masks = new ArrayList<>();
      for (int axis = 0; axis < rank; axis++) {
        String mask = context.freshName("mask");
        masks.add(mask);
        before.add("int " + mask + " = -1;");
        after.add("if (%s[%s][%s] == 1) %s = 0;".formatted(shapes, number, axis, mask));
      }
      indexMasks.put(number, masks);
    }
    return Code.lines(
        before.toString(),
        "if (" + uneven + ") {",
        "int[][] %s = new int[%s][];".formatted(shapes, chain.operands().size()),
        operandShapes.toString(),
        "int[] %s = %s.shape(%s);".formatted(shape, broadcast, shapes),
        "if (%s == null) %s = false; else {".formatted(shape, fits),
        after.toString(),
        "}",
        "}");
  }

  private String loop(int axis, UnaryOperator<String> body) {
    String index = context.freshName("i");
    StringJoiner before = new StringJoiner("\n");
    StringJoiner code = new StringJoiner("\n");
    code.add("for (int %s = 0; %s < %s; %s++) {".formatted(index, index, lengths.get(axis), index));
    for (int number : arrays) {
      ArrayLayout layout = chain.layout(number);
      int ownAxis = axis - (chain.rank() - layout.rank());
      if (ownAxis < 0) {
        continue;
      }
      String array = cursors.get(number);
      String at = index + " & " + indexMasks.get(number).get(ownAxis);
      if (axis < chain.rank() - 1) {
        cursors.put(number, context.freshName("operand"));
        code.add("ArrayData %s = %s.getArray(%s);".formatted(cursors.get(number), array, at));
      } else {
        ArrayType type = (ArrayType) chain.operands().get(number).dataType();
        VectorInput input = new VectorInput(context, array, type);
        references.set(number, Code.variable(context, "element", layout.element()));
        before.add(input.open());
        code.add(input.read(at, references.get(number)));
      }
    }
    return Code.lines(before.toString(), code.toString(), body.apply(index), "}");
  }

  /** Moves the parts of a formula that use only scalars, such as their casts, before the loop. */
  private Expression hoist(Expression formula, StringJoiner code) {
    if (formula.children().isEmpty()) {
      return formula;
    }
    if (formula.exists(
        node -> node instanceof BoundReference operand && arrays.contains(operand.ordinal()))) {
      return Rewrites.mapChildren(formula, child -> hoist(child, code));
    }
    ExprCode value = generate(formula);
    code.add(value.code().toString());
    references.add(ExprCode.apply(value.isNull(), value.value()));
    return new BoundReference(references.size() - 1, formula.dataType(), true);
  }

  /** Returns the code of the formulas, and adds their results to {@code elements}. */
  private String compute(List<ExprCode> elements) {
    StringJoiner code = new StringJoiner("\n");
    for (Expression formula : formulas) {
      ExprCode value = generate(formula);
      code.add(value.code().toString());
      elements.add(ExprCode.apply(value.isNull(), value.value()));
    }
    return code.toString();
  }

  /** Generates a formula, whose references mean ours and not the columns of the current row. */
  private ExprCode generate(Expression formula) {
    var row = context.INPUT_ROW();
    var columns = context.currentVars();
    var shared = context.subExprEliminationExprs();
    context.INPUT_ROW_$eq(null);
    context.currentVars_$eq(Scala.seq(references));
    context.subExprEliminationExprs_$eq(scala.collection.immutable.Map$.MODULE$.empty());
    try {
      return formula.genCode(context);
    } finally {
      context.INPUT_ROW_$eq(row);
      context.currentVars_$eq(columns);
      context.subExprEliminationExprs_$eq(shared);
    }
  }
}
