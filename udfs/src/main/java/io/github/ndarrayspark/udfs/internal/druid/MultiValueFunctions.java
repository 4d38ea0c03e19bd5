package io.github.ndarrayspark.udfs.internal.druid;

import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;

/** Druid's {@code MV_} functions: the array functions, over strings. */
public final class MultiValueFunctions {
  public static final Family FAMILY =
      new Family(
          "Druid's multi-value functions",
          "A multi-value string is an `ARRAY<STRING>` here, and a plain string counts as one value."
              + " Other types are cast to strings. A filter that keeps nothing gives an empty array.",
          List.of(
              new Definition(
                  "array_to_mv(a)",
                  "A vector's elements as strings.",
                  "array_to_mv(array(1, 2))",
                  "[1, 2]",
                  Strings::toMultiValue),
              new Definition(
                  "mv_to_array(s)",
                  "The values as an `ARRAY<STRING>`.",
                  "mv_to_array('a')",
                  "[a]",
                  Strings::toMultiValue),
              new Definition(
                  "mv_length(s)",
                  "The number of values.",
                  "mv_length('a')",
                  "1",
                  call -> Lookups.length(values(call))),
              new Definition(
                  "mv_offset(s, i)",
                  "The value at position `i`, counted from 0, or NULL if there is none.",
                  "mv_offset(array('a', 'b'), 1)",
                  "b",
                  call -> Lookups.element(values(call), 0)),
              new Definition(
                  "mv_ordinal(s, i)",
                  "The value at position `i`, counted from 1, or NULL if there is none.",
                  "mv_ordinal(array('a', 'b'), 1)",
                  "a",
                  call -> Lookups.element(values(call), 1)),
              new Definition(
                  "mv_offset_of(s, x)",
                  "Where `x` first occurs, counted from 0, or NULL.",
                  "mv_offset_of(array('a', 'b'), 'b')",
                  "1",
                  call -> Lookups.position(valuesAndString(call), 0)),
              new Definition(
                  "mv_ordinal_of(s, x)",
                  "Where `x` first occurs, counted from 1, or NULL.",
                  "mv_ordinal_of(array('a', 'b'), 'b')",
                  "2",
                  call -> Lookups.position(valuesAndString(call), 1)),
              new Definition(
                  "mv_contains(s, x)",
                  "Whether `x` is among the values, or, if it is an array, all its elements are.",
                  "mv_contains(array('a', 'b'), 'b')",
                  "true",
                  call -> Lookups.contains(valuesAndString(call))),
              new Definition(
                  "mv_overlap(s, t)",
                  "Whether the two share a value.",
                  "mv_overlap('a', array('a', 'c'))",
                  "true",
                  call -> Lookups.overlap(bothValues(call))),
              new Definition(
                  "mv_append(s, x)",
                  "Adds `x` at the end.",
                  "mv_append('a', 'b')",
                  "[a, b]",
                  MultiValueFunctions::append),
              new Definition(
                  "mv_prepend(x, s)",
                  "Adds `x` at the front.",
                  "mv_prepend('a', array('b'))",
                  "[a, b]",
                  MultiValueFunctions::prepend),
              new Definition(
                  "mv_concat(s, t)",
                  "The values of `s`, then those of `t`.",
                  "mv_concat(array('a', 'b'), 'c')",
                  "[a, b, c]",
                  call -> Edits.concat(bothValues(call))),
              new Definition(
                  "mv_slice(s, start [, end])",
                  "The values from `start` up to but not including `end`, as in `array_slice`.",
                  "mv_slice(array('a', 'b', 'c'), 0, 2)",
                  "[a, b]",
                  call -> Edits.slice(values(call))),
              new Definition(
                  "mv_to_string(s, separator)",
                  "Joins the values, as in `array_to_string`.",
                  "mv_to_string(array('a', 'b'), '+')",
                  "a+b",
                  call -> Strings.join(values(call))),
              new Definition(
                  "string_to_mv(s, regex)",
                  "Splits a string, as in `string_to_array`.",
                  "string_to_mv('a b', ' ')",
                  "[a, b]",
                  Strings::split),
              new Definition(
                  "mv_filter_only(s, a)",
                  "The values that `a` lists.",
                  "mv_filter_only(array('a', 'b', 'a'), array('a'))",
                  "[a, a]",
                  call -> Lookups.filter(bothValues(call), true)),
              new Definition(
                  "mv_filter_none(s, a)",
                  "The values that `a` does not list.",
                  "mv_filter_none(array('a', 'b', 'a'), array('a'))",
                  "[b]",
                  call -> Lookups.filter(bothValues(call), false)),
              new Definition(
                  "mv_filter_regex(s, regex)",
                  "The values that match a regular expression in full.",
                  "mv_filter_regex(array('a1', 'a1b', 'c2'), '.[0-9]')",
                  "[a1, c2]",
                  call -> Strings.filterByPattern(values(call))),
              new Definition(
                  "mv_filter_prefix(s, prefix)",
                  "The values that start with a prefix.",
                  "mv_filter_prefix(array('ab', 'ba'), 'a')",
                  "[ab]",
                  call -> Strings.filterByPrefix(values(call)))));

  private MultiValueFunctions() {}

  private static Arguments values(Arguments call) {
    return Strings.multiValue(call, 0);
  }

  private static Arguments bothValues(Arguments call) {
    return Strings.multiValue(values(call), 1);
  }

  private static Arguments valuesAndString(Arguments call) {
    Strings.stringify(call, 1);
    return values(call);
  }

  private static Expression append(Arguments call) {
    call.rank(1, 0, 0);
    return Edits.append(values(call));
  }

  private static Expression prepend(Arguments call) {
    call.rank(0, 0, 0);
    return Edits.prepend(Strings.multiValue(call, 1));
  }
}
