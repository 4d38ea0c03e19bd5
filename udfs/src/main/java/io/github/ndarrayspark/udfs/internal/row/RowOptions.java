package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedArgumentExpression;
import org.apache.spark.sql.types.DataTypes;

/**
 * The constant options that end a call. Each is given by position or as {@code name => value}; one
 * that is NULL or absent takes its default.
 */
final class RowOptions {
  private final Arguments arguments;
  private final int first;
  private final List<String> names;

  /** Reads the options, which begin at argument {@code first}. */
  RowOptions(Arguments call, int first, String... names) {
    this.first = first;
    this.names = List.of(names);
    List<Expression> values = new ArrayList<>(call.all().subList(0, first));
    Set<Integer> given = new HashSet<>();
    for (int i = first; i < call.count(); i++) {
      int index = i;
      Expression value = call.get(i);
      if (value instanceof NamedArgumentExpression named) {
        index = indexOf(call, named.key());
        value = named.value();
      }
      if (!given.add(index)) {
        throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
            "%s was given %s twice. Remove one.", call.name(), names[index - first]);
      }
      while (values.size() <= index) {
        values.add(Literal.create(null, DataTypes.NullType));
      }
      values.set(index, value);
    }
    this.arguments = new Arguments(call.name(), values, call.dialect());
  }

  private int indexOf(Arguments call, String name) {
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).equalsIgnoreCase(name)) {
        return first + i;
      }
    }
    throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
        "%s has no option %s. Its options are %s.", call.name(), name, String.join(", ", names));
  }

  /** The call's arguments, all by position. */
  Arguments arguments() {
    return arguments;
  }

  boolean flag(String name, boolean otherwise) {
    int index = first + names.indexOf(name);
    return isGiven(index) ? arguments.constantBoolean(index) : otherwise;
  }

  /** An integer from 1 to {@code most}, or 0 if it is not given. */
  int positive(String name, int most) {
    int index = first + names.indexOf(name);
    if (!isGiven(index)) {
      return 0;
    }
    long value = arguments.constantInteger(index);
    if (value < 1 || value > most) {
      throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
          "The %s of %s must be from 1 to %d, but it is %d.", name, arguments.name(), most, value);
    }
    return (int) value;
  }

  /** One of an enum's constants, named in any case. */
  <E extends Enum<E>> E choice(String name, E otherwise) {
    int index = first + names.indexOf(name);
    if (!isGiven(index)) {
      return otherwise;
    }
    arguments.string(index);
    Expression value = arguments.get(index);
    E[] choices = otherwise.getDeclaringClass().getEnumConstants();
    for (E choice : choices) {
      if (value.foldable() && choice.name().equalsIgnoreCase(Foldables.valueOf(value).toString())) {
        return choice;
      }
    }
    throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
        "The %s of %s must be a constant, one of %s, but it is %s.",
        name, arguments.name(), Arrays.toString(choices).toLowerCase(Locale.ROOT), value.sql());
  }

  private boolean isGiven(int index) {
    return index < arguments.count()
        && !(arguments.get(index).foldable() && Foldables.valueOf(arguments.get(index)) == null);
  }
}
