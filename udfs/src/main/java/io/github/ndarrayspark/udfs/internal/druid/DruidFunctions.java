package io.github.ndarrayspark.udfs.internal.druid;

import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import java.util.List;

/** Druid's scalar functions over arrays. */
public final class DruidFunctions {
  public static final Family FAMILY =
      new Family(
          "Druid's array functions",
          "These work along the first axis, on any element type. An offset counts from 0 and an"
              + " ordinal from 1. In searches NULL matches NULL.",
          List.of(
              new Definition(
                  "array_length(a)",
                  "The number of elements, NULL ones included.",
                  "array_length(array(1, NULL))",
                  "2",
                  Lookups::length),
              new Definition(
                  "array_offset(a, i)",
                  "The element at position `i`, counted from 0, or NULL if there is none.",
                  "array_offset(array('a', 'b'), 1)",
                  "b",
                  call -> Lookups.element(call, 0)),
              new Definition(
                  "array_ordinal(a, i)",
                  "The element at position `i`, counted from 1, or NULL if there is none.",
                  "array_ordinal(array('a', 'b'), 1)",
                  "a",
                  call -> Lookups.element(call, 1)),
              new Definition(
                  "array_offset_of(a, x)",
                  "Where `x` first occurs, counted from 0, or NULL.",
                  "array_offset_of(array('a', 'b'), 'b')",
                  "1",
                  call -> Lookups.position(call, 0)),
              new Definition(
                  "array_ordinal_of(a, x)",
                  "Where `x` first occurs, counted from 1, or NULL.",
                  "array_ordinal_of(array('a', 'b'), 'b')",
                  "2",
                  call -> Lookups.position(call, 1)),
              new Definition(
                  "nd_array_contains(a, x)",
                  "Whether `a` holds `x`, or, if `x` is an array of the same rank, all its elements.",
                  "nd_array_contains(array(1, 2, NULL), array(NULL, 1))",
                  "true",
                  Lookups::contains),
              new Definition(
                  "array_overlap(a, b)",
                  "Whether two arrays share an element.",
                  "array_overlap(array(1, 2), array(2, 9))",
                  "true",
                  Lookups::overlap),
              new Definition(
                  "scalar_in_array(x, a)",
                  "Whether `a` holds `x`. A NULL `x` that is not found gives NULL.",
                  "scalar_in_array(3, array(1, NULL))",
                  "false",
                  Lookups::scalarInArray),
              new Definition(
                  "nd_array_append(a, x)",
                  "Adds `x` at the end, cast to the element type, or NULL if that cast fails.",
                  "nd_array_append(array('a'), 1)",
                  "[a, 1]",
                  Edits::append),
              new Definition(
                  "nd_array_prepend(x, a)",
                  "Adds `x` at the front, cast to the element type, or NULL if that cast fails.",
                  "nd_array_prepend(0, array(1, 2))",
                  "[0, 1, 2]",
                  Edits::prepend),
              new Definition(
                  "array_concat(a, b)",
                  "`a` followed by `b`, in the type of `a`.",
                  "array_concat(array(1, 2), array(3))",
                  "[1, 2, 3]",
                  Edits::concat),
              new Definition(
                  "array_slice(a, start [, end])",
                  "The elements from `start`, counted from 0, up to but not including `end`, padded"
                      + " with NULL past the array. NULL if `start` is negative, above the length or"
                      + " above `end`.",
                  "array_slice(array(1, 2, 3), 1, 4)",
                  "[2, 3, null]",
                  Edits::slice),
              new Definition(
                  "array_to_string(a, separator)",
                  "Joins a vector's elements, writing a NULL one as `null`. `[NULL]` gives NULL.",
                  "array_to_string(array(1, NULL, 3), '-')",
                  "1-null-3",
                  Strings::join),
              new Definition(
                  "string_to_array(s, regex)",
                  "Splits a string on a regular expression, dropping empty pieces at the end.",
                  "string_to_array('a,b;c,,', '[,;]')",
                  "[a, b, c]",
                  Strings::split)));

  private DruidFunctions() {}
}
