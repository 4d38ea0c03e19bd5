package io.github.ndarrayspark.udfs;

import java.util.Arrays;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;

/**
 * The array functions as {@link Column} methods, for Java and Scala. Each has the name and the
 * arguments of its SQL function; docs/functions.md gives the full rules.
 *
 * <p>Functions are called by name, so this class works on Spark Connect too, and the session needs
 * the extension. The {@code spark} dialect always applies. Pass a constant as {@code lit(2)}, and a
 * lambda as {@code expr("v -> v * 2")}.
 */
public final class NdFunctions {
  private NdFunctions() {}

  // Syntax as functions

  /**
   * {@code ARRAY[...]}: like {@code array}, but in the {@code questdb} dialect rectangular and of
   * DOUBLE.
   */
  public static Column nd_array(Column... more) {
    return functions.call_function("nd_array", more);
  }

  /** Builds a vector from scalars, or stacks arrays of one shape along a new first axis. */
  public static Column nd_stack(Column x, Column... more) {
    return call("nd_stack", more, x);
  }

  /** {@code a[...]} as in the {@code spark} dialect, counting from 0. */
  public static Column nd_select(Column a, Column selector, Column... more) {
    return call("nd_select", more, a, selector);
  }

  /** Whether two arrays have the same shape and elements. */
  public static Column nd_equal(Column a, Column b) {
    return functions.call_function("nd_equal", a, b);
  }

  /** Adds leading axes of length 1 until {@code a} has the given constant rank. */
  public static Column nd_lift(Column a, Column rank) {
    return functions.call_function("nd_lift", a, rank);
  }

  /** A generator: one row for each item of the first axis, one column for each array. */
  public static Column nd_unnest(Column a, Column... more) {
    return call("nd_unnest", more, a);
  }

  // Shape, order and search

  /** The length of every axis of a rectangular array. */
  public static Column array_shape(Column a) {
    return functions.call_function("array_shape", a);
  }

  /** The length of one axis. */
  public static Column dim_length(Column a, Column axis) {
    return functions.call_function("dim_length", a, axis);
  }

  /** The elements of a rectangular array, in row-major order, under a new shape. */
  public static Column reshape(Column a, Column length, Column... more) {
    return call("reshape", more, a, length);
  }

  /** All elements as one vector, in row-major order, whatever the rank. */
  public static Column nd_flatten(Column a) {
    return functions.call_function("nd_flatten", a);
  }

  /** A rectangular array with the order of its axes reversed. */
  public static Column transpose(Column a) {
    return functions.call_function("transpose", a);
  }

  /**
   * {@code k} rows of length {@code size}, one from each filler: a vector if the constant {@code k}
   * is 1, otherwise a matrix.
   */
  public static Column array_build(Column k, Column size, Column filler, Column... more) {
    return call("array_build", more, k, size, filler);
  }

  /** Moves elements {@code n} places along the last axis, to the right if {@code n} is positive. */
  public static Column shift(Column a, Column n) {
    return functions.call_function("shift", a, n);
  }

  /** As above, with {@code fill}. */
  public static Column shift(Column a, Column n, Column fill) {
    return functions.call_function("shift", a, n, fill);
  }

  /** Reverses each run along the last axis. */
  public static Column array_reverse(Column a) {
    return functions.call_function("array_reverse", a);
  }

  /** Sorts each run along the last axis. */
  public static Column nd_array_sort(Column a) {
    return functions.call_function("nd_array_sort", a);
  }

  /** As above, with {@code descending}. */
  public static Column nd_array_sort(Column a, Column descending) {
    return functions.call_function("nd_array_sort", a, descending);
  }

  /** As above, with {@code nullsFirst}. */
  public static Column nd_array_sort(Column a, Column descending, Column nullsFirst) {
    return functions.call_function("nd_array_sort", a, descending, nullsFirst);
  }

  /** Where {@code x} first occurs in a vector, or NULL. */
  public static Column nd_array_position(Column v, Column x) {
    return functions.call_function("nd_array_position", v, x);
  }

  /**
   * Where {@code x} belongs in a vector that is sorted either way and has no NULL: after equal
   * values, or before them if {@code ahead} is true.
   */
  public static Column insertion_point(Column v, Column x) {
    return functions.call_function("insertion_point", v, x);
  }

  /** As above, with {@code ahead}. */
  public static Column insertion_point(Column v, Column x, Column ahead) {
    return functions.call_function("insertion_point", v, x, ahead);
  }

  // Reductions

  /** The total. */
  public static Column array_sum(Column a) {
    return functions.call_function("array_sum", a);
  }

  /** As above, with {@code axis}. */
  public static Column array_sum(Column a, Column axis) {
    return functions.call_function("array_sum", a, axis);
  }

  /** The mean, or NULL if there is no value. */
  public static Column array_avg(Column a) {
    return functions.call_function("array_avg", a);
  }

  /** As above, with {@code axis}. */
  public static Column array_avg(Column a, Column axis) {
    return functions.call_function("array_avg", a, axis);
  }

  /** How many elements are not NULL, for any element type. */
  public static Column array_count(Column a) {
    return functions.call_function("array_count", a);
  }

  /** As above, with {@code axis}. */
  public static Column array_count(Column a, Column axis) {
    return functions.call_function("array_count", a, axis);
  }

  /** The least element of any type that has an order, or NULL if there is none. */
  public static Column nd_array_min(Column a) {
    return functions.call_function("nd_array_min", a);
  }

  /** As above, with {@code axis}. */
  public static Column nd_array_min(Column a, Column axis) {
    return functions.call_function("nd_array_min", a, axis);
  }

  /** The greatest element of any type that has an order, or NULL if there is none. */
  public static Column nd_array_max(Column a) {
    return functions.call_function("nd_array_max", a);
  }

  /** As above, with {@code axis}. */
  public static Column nd_array_max(Column a, Column axis) {
    return functions.call_function("nd_array_max", a, axis);
  }

  /** The same as {@code array_stddev_samp}. */
  public static Column array_stddev(Column a) {
    return functions.call_function("array_stddev", a);
  }

  /** As above, with {@code axis}. */
  public static Column array_stddev(Column a, Column axis) {
    return functions.call_function("array_stddev", a, axis);
  }

  /** The sample standard deviation, or NULL for fewer than two values. */
  public static Column array_stddev_samp(Column a) {
    return functions.call_function("array_stddev_samp", a);
  }

  /** As above, with {@code axis}. */
  public static Column array_stddev_samp(Column a, Column axis) {
    return functions.call_function("array_stddev_samp", a, axis);
  }

  /** The population standard deviation, or NULL if there is no value. */
  public static Column array_stddev_pop(Column a) {
    return functions.call_function("array_stddev_pop", a);
  }

  /** As above, with {@code axis}. */
  public static Column array_stddev_pop(Column a, Column axis) {
    return functions.call_function("array_stddev_pop", a, axis);
  }

  // Running totals and products

  /** Running totals in row-major order, as a vector. */
  public static Column array_cum_sum(Column a) {
    return functions.call_function("array_cum_sum", a);
  }

  /** The sum of pairwise products of two arrays of one shape, or of an array and a scalar. */
  public static Column dot_product(Column a, Column b) {
    return functions.call_function("dot_product", a, b);
  }

  /** The matrix product, always of rank 2. */
  public static Column matmul(Column a, Column b) {
    return functions.call_function("matmul", a, b);
  }

  /** The average price of taking {@code target} units from an order book's levels in turn. */
  public static Column l2price(Column target, Column sizes, Column prices, Column... more) {
    return call("l2price", more, target, sizes, prices);
  }

  // Cell by cell

  /** The total of each cell over the arguments, or with one argument over the rows of a group. */
  public static Column array_elem_sum(Column a, Column... more) {
    return call("array_elem_sum", more, a);
  }

  /** The mean of each cell over the arguments, or with one argument over the rows of a group. */
  public static Column array_elem_avg(Column a, Column... more) {
    return call("array_elem_avg", more, a);
  }

  /**
   * The least value of each cell over the arguments, or with one argument over the rows of a group.
   */
  public static Column array_elem_min(Column a, Column... more) {
    return call("array_elem_min", more, a);
  }

  /**
   * The greatest value of each cell over the arguments, or with one argument over the rows of a
   * group.
   */
  public static Column array_elem_max(Column a, Column... more) {
    return call("array_elem_max", more, a);
  }

  // Collecting aggregates

  /** QuestDB's {@code array_agg}. */
  public static Column nd_array_agg(Column x) {
    return functions.call_function("nd_array_agg", x);
  }

  /** Druid's {@code ARRAY_AGG}. */
  public static Column nd_druid_array_agg(Column x) {
    return functions.call_function("nd_druid_array_agg", x);
  }

  /** As above, with {@code bytes}. */
  public static Column nd_druid_array_agg(Column x, Column bytes) {
    return functions.call_function("nd_druid_array_agg", x, bytes);
  }

  /** Joins a group's arrays, skipping NULL ones. */
  public static Column array_concat_agg(Column a) {
    return functions.call_function("array_concat_agg", a);
  }

  /** As above, with {@code bytes}. */
  public static Column array_concat_agg(Column a, Column bytes) {
    return functions.call_function("array_concat_agg", a, bytes);
  }

  /** The first value that is not NULL: Spark's {@code first(x, true)}. */
  public static Column first_not_null(Column x) {
    return functions.call_function("first_not_null", x);
  }

  /** The last value that is not NULL: Spark's {@code last(x, true)}. */
  public static Column last_not_null(Column x) {
    return functions.call_function("last_not_null", x);
  }

  // Druid's array functions

  /** The number of elements, NULL ones included. */
  public static Column array_length(Column a) {
    return functions.call_function("array_length", a);
  }

  /** The element at position {@code i}, counted from 0, or NULL if there is none. */
  public static Column array_offset(Column a, Column i) {
    return functions.call_function("array_offset", a, i);
  }

  /** The element at position {@code i}, counted from 1, or NULL if there is none. */
  public static Column array_ordinal(Column a, Column i) {
    return functions.call_function("array_ordinal", a, i);
  }

  /** Where {@code x} first occurs, counted from 0, or NULL. */
  public static Column array_offset_of(Column a, Column x) {
    return functions.call_function("array_offset_of", a, x);
  }

  /** Where {@code x} first occurs, counted from 1, or NULL. */
  public static Column array_ordinal_of(Column a, Column x) {
    return functions.call_function("array_ordinal_of", a, x);
  }

  /**
   * Whether {@code a} holds {@code x}, or, if {@code x} is an array of the same rank, all its
   * elements.
   */
  public static Column nd_array_contains(Column a, Column x) {
    return functions.call_function("nd_array_contains", a, x);
  }

  /** Whether two arrays share an element. */
  public static Column array_overlap(Column a, Column b) {
    return functions.call_function("array_overlap", a, b);
  }

  /** Whether {@code a} holds {@code x}. */
  public static Column scalar_in_array(Column x, Column a) {
    return functions.call_function("scalar_in_array", x, a);
  }

  /** Adds {@code x} at the end, cast to the element type, or NULL if that cast fails. */
  public static Column nd_array_append(Column a, Column x) {
    return functions.call_function("nd_array_append", a, x);
  }

  /** Adds {@code x} at the front, cast to the element type, or NULL if that cast fails. */
  public static Column nd_array_prepend(Column x, Column a) {
    return functions.call_function("nd_array_prepend", x, a);
  }

  /** {@code a} followed by {@code b}, in the type of {@code a}. */
  public static Column array_concat(Column a, Column b) {
    return functions.call_function("array_concat", a, b);
  }

  /**
   * The elements from {@code start}, counted from 0, up to but not including {@code end}, padded
   * with NULL past the array.
   */
  public static Column array_slice(Column a, Column start) {
    return functions.call_function("array_slice", a, start);
  }

  /** As above, with {@code end}. */
  public static Column array_slice(Column a, Column start, Column end) {
    return functions.call_function("array_slice", a, start, end);
  }

  /** Joins a vector's elements, writing a NULL one as {@code null}. */
  public static Column array_to_string(Column a, Column separator) {
    return functions.call_function("array_to_string", a, separator);
  }

  /** Splits a string on a regular expression, dropping empty pieces at the end. */
  public static Column string_to_array(Column s, Column regex) {
    return functions.call_function("string_to_array", s, regex);
  }

  // Druid's multi-value functions

  /** A vector's elements as strings. */
  public static Column array_to_mv(Column a) {
    return functions.call_function("array_to_mv", a);
  }

  /** The values as an {@code ARRAY<STRING>}. */
  public static Column mv_to_array(Column s) {
    return functions.call_function("mv_to_array", s);
  }

  /** The number of values. */
  public static Column mv_length(Column s) {
    return functions.call_function("mv_length", s);
  }

  /** The value at position {@code i}, counted from 0, or NULL if there is none. */
  public static Column mv_offset(Column s, Column i) {
    return functions.call_function("mv_offset", s, i);
  }

  /** The value at position {@code i}, counted from 1, or NULL if there is none. */
  public static Column mv_ordinal(Column s, Column i) {
    return functions.call_function("mv_ordinal", s, i);
  }

  /** Where {@code x} first occurs, counted from 0, or NULL. */
  public static Column mv_offset_of(Column s, Column x) {
    return functions.call_function("mv_offset_of", s, x);
  }

  /** Where {@code x} first occurs, counted from 1, or NULL. */
  public static Column mv_ordinal_of(Column s, Column x) {
    return functions.call_function("mv_ordinal_of", s, x);
  }

  /** Whether {@code x} is among the values, or, if it is an array, all its elements are. */
  public static Column mv_contains(Column s, Column x) {
    return functions.call_function("mv_contains", s, x);
  }

  /** Whether the two share a value. */
  public static Column mv_overlap(Column s, Column t) {
    return functions.call_function("mv_overlap", s, t);
  }

  /** Adds {@code x} at the end. */
  public static Column mv_append(Column s, Column x) {
    return functions.call_function("mv_append", s, x);
  }

  /** Adds {@code x} at the front. */
  public static Column mv_prepend(Column x, Column s) {
    return functions.call_function("mv_prepend", x, s);
  }

  /** The values of {@code s}, then those of {@code t}. */
  public static Column mv_concat(Column s, Column t) {
    return functions.call_function("mv_concat", s, t);
  }

  /**
   * The values from {@code start} up to but not including {@code end}, as in {@code array_slice}.
   */
  public static Column mv_slice(Column s, Column start) {
    return functions.call_function("mv_slice", s, start);
  }

  /** As above, with {@code end}. */
  public static Column mv_slice(Column s, Column start, Column end) {
    return functions.call_function("mv_slice", s, start, end);
  }

  /** Joins the values, as in {@code array_to_string}. */
  public static Column mv_to_string(Column s, Column separator) {
    return functions.call_function("mv_to_string", s, separator);
  }

  /** Splits a string, as in {@code string_to_array}. */
  public static Column string_to_mv(Column s, Column regex) {
    return functions.call_function("string_to_mv", s, regex);
  }

  /** The values that {@code a} lists. */
  public static Column mv_filter_only(Column s, Column a) {
    return functions.call_function("mv_filter_only", s, a);
  }

  /** The values that {@code a} does not list. */
  public static Column mv_filter_none(Column s, Column a) {
    return functions.call_function("mv_filter_none", s, a);
  }

  /** The values that match a regular expression in full. */
  public static Column mv_filter_regex(Column s, Column regex) {
    return functions.call_function("mv_filter_regex", s, regex);
  }

  /** The values that start with a prefix. */
  public static Column mv_filter_prefix(Column s, Column prefix) {
    return functions.call_function("mv_filter_prefix", s, prefix);
  }

  // Element-wise operators

  /** Adds: {@code a + b}. */
  public static Column nd_add(Column a, Column b) {
    return functions.call_function("nd_add", a, b);
  }

  /** Subtracts: {@code a - b}. */
  public static Column nd_subtract(Column a, Column b) {
    return functions.call_function("nd_subtract", a, b);
  }

  /** Multiplies: {@code a * b}. */
  public static Column nd_multiply(Column a, Column b) {
    return functions.call_function("nd_multiply", a, b);
  }

  /** Divides: {@code a / b}. */
  public static Column nd_divide(Column a, Column b) {
    return functions.call_function("nd_divide", a, b);
  }

  /** Divides to an integer: {@code a div b}. */
  public static Column nd_div(Column a, Column b) {
    return functions.call_function("nd_div", a, b);
  }

  /** The remainder: {@code a % b}. */
  public static Column nd_mod(Column a, Column b) {
    return functions.call_function("nd_mod", a, b);
  }

  /** The positive remainder. */
  public static Column nd_pmod(Column a, Column b) {
    return functions.call_function("nd_pmod", a, b);
  }

  /** Negates: {@code -a}. */
  public static Column nd_negate(Column a) {
    return functions.call_function("nd_negate", a);
  }

  /** Marks where an element of {@code a} equals that of {@code b}. */
  public static Column nd_eq(Column a, Column b) {
    return functions.call_function("nd_eq", a, b);
  }

  /** Marks where an element of {@code a} differs from that of {@code b}. */
  public static Column nd_ne(Column a, Column b) {
    return functions.call_function("nd_ne", a, b);
  }

  /** Marks where an element of {@code a} is less than that of {@code b}. */
  public static Column nd_lt(Column a, Column b) {
    return functions.call_function("nd_lt", a, b);
  }

  /** Marks where an element of {@code a} is at most that of {@code b}. */
  public static Column nd_le(Column a, Column b) {
    return functions.call_function("nd_le", a, b);
  }

  /** Marks where an element of {@code a} is greater than that of {@code b}. */
  public static Column nd_gt(Column a, Column b) {
    return functions.call_function("nd_gt", a, b);
  }

  /** Marks where an element of {@code a} is at least that of {@code b}. */
  public static Column nd_ge(Column a, Column b) {
    return functions.call_function("nd_ge", a, b);
  }

  /** Whether both are true: {@code a AND b}. */
  public static Column nd_and(Column a, Column b) {
    return functions.call_function("nd_and", a, b);
  }

  /** Whether either is true: {@code a OR b}. */
  public static Column nd_or(Column a, Column b) {
    return functions.call_function("nd_or", a, b);
  }

  /** Inverts a mask: {@code NOT a}. */
  public static Column nd_not(Column a) {
    return functions.call_function("nd_not", a);
  }

  /** Marks the NULL elements. */
  public static Column nd_isnull(Column a) {
    return functions.call_function("nd_isnull", a);
  }

  /** Takes {@code a} where {@code mask} is true, and {@code b} elsewhere. */
  public static Column nd_if(Column mask, Column a, Column b) {
    return functions.call_function("nd_if", mask, a, b);
  }

  /** Raises {@code a} to the power {@code b}. */
  public static Column nd_pow(Column a, Column b) {
    return functions.call_function("nd_pow", a, b);
  }

  /** Rounds, ties away from zero. */
  public static Column nd_round(Column a) {
    return functions.call_function("nd_round", a);
  }

  /** As above, with {@code digits}. */
  public static Column nd_round(Column a, Column digits) {
    return functions.call_function("nd_round", a, digits);
  }

  /** The absolute value. */
  public static Column nd_abs(Column a) {
    return functions.call_function("nd_abs", a);
  }

  /** -1, 0 or 1. */
  public static Column nd_sign(Column a) {
    return functions.call_function("nd_sign", a);
  }

  /** Rounds down. */
  public static Column nd_floor(Column a) {
    return functions.call_function("nd_floor", a);
  }

  /** Rounds up. */
  public static Column nd_ceil(Column a) {
    return functions.call_function("nd_ceil", a);
  }

  /** The square root. */
  public static Column nd_sqrt(Column a) {
    return functions.call_function("nd_sqrt", a);
  }

  /** Raises e to the power {@code a}. */
  public static Column nd_exp(Column a) {
    return functions.call_function("nd_exp", a);
  }

  /** The natural logarithm. */
  public static Column nd_ln(Column a) {
    return functions.call_function("nd_ln", a);
  }

  /** The logarithm to base 2. */
  public static Column nd_log2(Column a) {
    return functions.call_function("nd_log2", a);
  }

  /** The logarithm to base 10. */
  public static Column nd_log10(Column a) {
    return functions.call_function("nd_log10", a);
  }

  /** The sine. */
  public static Column nd_sin(Column a) {
    return functions.call_function("nd_sin", a);
  }

  /** The cosine. */
  public static Column nd_cos(Column a) {
    return functions.call_function("nd_cos", a);
  }

  /** The tangent. */
  public static Column nd_tan(Column a) {
    return functions.call_function("nd_tan", a);
  }

  // Row functions: one row to a value

  /** The sum: BIGINT for integers and booleans, otherwise DOUBLE. */
  public static Column rowSum(Column x, Column... more) {
    return call("rowSum", more, x);
  }

  /** The sum of squares. */
  public static Column rowSum2(Column x, Column... more) {
    return call("rowSum2", more, x);
  }

  /** The product: BIGINT for integers and booleans, otherwise DOUBLE. */
  public static Column rowProd(Column x, Column... more) {
    return call("rowProd", more, x);
  }

  /** The mean. */
  public static Column rowAvg(Column x, Column... more) {
    return call("rowAvg", more, x);
  }

  /** The middle element, or the mean of the middle two. */
  public static Column rowMedian(Column x, Column... more) {
    return call("rowMedian", more, x);
  }

  /** The quantile {@code q}, from 0 to 1, interpolated linearly between elements. */
  public static Column rowQuantile(Column x, Column q) {
    return functions.call_function("rowQuantile", x, q);
  }

  /** The least element. */
  public static Column rowMin(Column x, Column... more) {
    return call("rowMin", more, x);
  }

  /** The greatest element. */
  public static Column rowMax(Column x, Column... more) {
    return call("rowMax", more, x);
  }

  /** How many elements are not NULL. */
  public static Column rowCount(Column x, Column... more) {
    return call("rowCount", more, x);
  }

  /** How many elements there are, NULLs included. */
  public static Column rowSize(Column x, Column... more) {
    return call("rowSize", more, x);
  }

  /** The sample variance; NULL for fewer than two values. */
  public static Column rowVar(Column x, Column... more) {
    return call("rowVar", more, x);
  }

  /** The population variance. */
  public static Column rowVarp(Column x, Column... more) {
    return call("rowVarp", more, x);
  }

  /** The sample standard deviation; NULL for fewer than two values. */
  public static Column rowStd(Column x, Column... more) {
    return call("rowStd", more, x);
  }

  /** The population standard deviation. */
  public static Column rowStdp(Column x, Column... more) {
    return call("rowStdp", more, x);
  }

  /** The skewness, biased by default; NULL for fewer than three values, or equal ones. */
  public static Column rowSkew(Column x) {
    return functions.call_function("rowSkew", x);
  }

  /** As above, with {@code biased}. */
  public static Column rowSkew(Column x, Column biased) {
    return functions.call_function("rowSkew", x, biased);
  }

  /** The kurtosis, biased by default. */
  public static Column rowKurtosis(Column x) {
    return functions.call_function("rowKurtosis", x);
  }

  /** As above, with {@code biased}. */
  public static Column rowKurtosis(Column x, Column biased) {
    return functions.call_function("rowKurtosis", x, biased);
  }

  /** The position of the first least element, or -1. */
  public static Column rowImin(Column x, Column... more) {
    return call("rowImin", more, x);
  }

  /** The position of the first greatest element, or -1. */
  public static Column rowImax(Column x, Column... more) {
    return call("rowImax", more, x);
  }

  /** The position of the last least element, or -1. */
  public static Column rowIminLast(Column x, Column... more) {
    return call("rowIminLast", more, x);
  }

  /** The position of the last greatest element, or -1. */
  public static Column rowImaxLast(Column x, Column... more) {
    return call("rowImaxLast", more, x);
  }

  /** Whether all elements are true, or not zero. */
  public static Column rowAnd(Column x, Column... more) {
    return call("rowAnd", more, x);
  }

  /** Whether some element is true, or not zero. */
  public static Column rowOr(Column x, Column... more) {
    return call("rowOr", more, x);
  }

  /** Whether an odd number of elements are true, or not zero. */
  public static Column rowXor(Column x, Column... more) {
    return call("rowXor", more, x);
  }

  // Row functions: two rows to a value

  /** The sum of products. */
  public static Column rowWsum(Column x, Column y) {
    return functions.call_function("rowWsum", x, y);
  }

  /** The weighted mean; NULL if the weights add up to zero. */
  public static Column rowWavg(Column x, Column weights) {
    return functions.call_function("rowWavg", x, weights);
  }

  /** The sample covariance; NULL for fewer than two pairs. */
  public static Column rowCovar(Column x, Column y) {
    return functions.call_function("rowCovar", x, y);
  }

  /** The population covariance. */
  public static Column rowCovarp(Column x, Column y) {
    return functions.call_function("rowCovarp", x, y);
  }

  /** The correlation; NULL if either side is constant. */
  public static Column rowCorr(Column x, Column y) {
    return functions.call_function("rowCorr", x, y);
  }

  /** The slope of {@code y} regressed on {@code x}; NULL if {@code x} is constant. */
  public static Column rowBeta(Column y, Column x) {
    return functions.call_function("rowBeta", y, x);
  }

  /** The dot product; NULL if one side is a constant of another length. */
  public static Column rowDot(Column x, Column y) {
    return functions.call_function("rowDot", x, y);
  }

  /** The Euclidean distance; NULL if one side is a constant of another length. */
  public static Column rowEuclidean(Column x, Column y) {
    return functions.call_function("rowEuclidean", x, y);
  }

  /** The Tanimoto distance; NULL if one side is a constant of another length. */
  public static Column rowTanimoto(Column x, Column y) {
    return functions.call_function("rowTanimoto", x, y);
  }

  // Row functions: one row to an array

  /** The running sum. */
  public static Column rowCumsum(Column x) {
    return functions.call_function("rowCumsum", x);
  }

  /** The running product. */
  public static Column rowCumprod(Column x) {
    return functions.call_function("rowCumprod", x);
  }

  /** The running maximum. */
  public static Column rowCummax(Column x) {
    return functions.call_function("rowCummax", x);
  }

  /** The running minimum. */
  public static Column rowCummin(Column x) {
    return functions.call_function("rowCummin", x);
  }

  /** The running sum of products. */
  public static Column rowCumwsum(Column x, Column y) {
    return functions.call_function("rowCumwsum", x, y);
  }

  /** Shifts the elements right, or left for negative {@code steps}, filling with NULL. */
  public static Column rowMove(Column x, Column steps) {
    return functions.call_function("rowMove", x, steps);
  }

  /** The element before each, within the row. */
  public static Column rowPrev(Column x) {
    return functions.call_function("rowPrev", x);
  }

  /** The element after each, within the row. */
  public static Column rowNext(Column x) {
    return functions.call_function("rowNext", x);
  }

  /**
   * Ranks from 0. The options are, in order: ascending, groupNum, ignoreNA, tiesMethod, percent,
   * precision.
   */
  public static Column rowRank(Column x, Column... options) {
    return call("rowRank", options, x);
  }

  /**
   * Ranks from 0 without gaps after ties. The options are, in order: ascending, ignoreNA, percent.
   */
  public static Column rowDenseRank(Column x, Column... options) {
    return call("rowDenseRank", options, x);
  }

  /**
   * The element at a position, or NULL; the elements at an array of positions; or those where a
   * mask is true.
   */
  public static Column rowAt(Column x) {
    return functions.call_function("rowAt", x);
  }

  /** As above, with {@code at}. */
  public static Column rowAt(Column x, Column at) {
    return functions.call_function("rowAt", x, at);
  }

  /**
   * Matches two price ladders: a struct of the arrays {@code left} and {@code right}, which give
   * each merged price's position in that ladder, or -1.
   */
  public static Column rowAlign(Column left, Column right, Column how) {
    return functions.call_function("rowAlign", left, right, how);
  }

  /** Applies {@code f}, as for {@code byRow}, to the elements of {@code x} that share a key. */
  public static Column rowGroupby(Column f, Column x, Column keys) {
    return functions.call_function("rowGroupby", f, x, keys);
  }

  /** As above, with {@code mode}. */
  public static Column rowGroupby(Column f, Column x, Column keys, Column mode) {
    return functions.call_function("rowGroupby", f, x, keys, mode);
  }

  /** As above, with {@code ascending}. */
  public static Column rowGroupby(Column f, Column x, Column keys, Column mode, Column ascending) {
    return functions.call_function("rowGroupby", f, x, keys, mode, ascending);
  }

  /**
   * Keeps the positions whose tag is listed in {@code order}, and sorts those with equal {@code
   * keys}, which are in order already, as listed.
   */
  public static Column rowFilterAndSort(Column keys, Column tags, Column order, Column... more) {
    return call("rowFilterAndSort", more, keys, tags, order);
  }

  // Array-vector utilities

  /** Joins scalars and vectors into one vector. */
  public static Column fixedLengthArrayVector(Column x, Column... more) {
    return call("fixedLengthArrayVector", more, x);
  }

  /** Cuts a vector into rows, each up to but not including its end. */
  public static Column arrayVector(Column ends, Column values) {
    return functions.call_function("arrayVector", ends, values);
  }

  /**
   * Replaces the NULL elements of {@code x} by the scalar {@code y}, or by the element of {@code y}
   * in the same place.
   */
  public static Column nullFill(Column x, Column y) {
    return functions.call_function("nullFill", x, y);
  }

  /**
   * Aggregate: gathers a group into an array, NULLs included, in ascending order of the other
   * arguments.
   */
  public static Column toArray(Column x, Column... more) {
    return call("toArray", more, x);
  }

  /**
   * Aggregate: joins the rows of a group and sorts them by {@code keys}, an array or a struct of
   * two; {@code ascending} is a boolean, or an array of one for each.
   */
  public static Column rowMergeAndSort(Column keys, Column ascending, Column... more) {
    return call("rowMergeAndSort", more, keys, ascending);
  }

  /** Applies {@code f} to the arguments. */
  public static Column byRow(Column f, Column x, Column... more) {
    return call("byRow", more, f, x);
  }

  /** As {@code byRow}, but the result may have any length. */
  public static Column each(Column f, Column x, Column... more) {
    return call("each", more, f, x);
  }

  /** The same as {@code each}. */
  public static Column loop(Column f, Column x, Column... more) {
    return call("loop", more, f, x);
  }

  // Quotes and factors

  /** Takes {@code a} where the condition is true, and {@code b} elsewhere. */
  public static Column iif(Column condition, Column a, Column b) {
    return functions.call_function("iif", condition, a, b);
  }

  /** The ask less the bid. */
  public static Column spread(Column bid, Column ask) {
    return functions.call_function("spread", bid, ask);
  }

  /** The spread in ten-thousandths of the mid price. */
  public static Column spread_bps(Column bid, Column ask) {
    return functions.call_function("spread_bps", bid, ask);
  }

  /** The price halfway between. */
  public static Column mid(Column bid, Column ask) {
    return functions.call_function("mid", bid, ask);
  }

  /** The mean of the prices, each weighted by the size on the other side. */
  public static Column wmid(Column bidSize, Column bid, Column ask, Column askSize) {
    return functions.call_function("wmid", bidSize, bid, ask, askSize);
  }

  /** A window function: the exponential moving average up to this row. */
  public static Column ema(Column x, Column alpha) {
    return functions.call_function("ema", x, alpha);
  }

  private static Column call(String name, Column[] trailing, Column... leading) {
    Column[] arguments = Arrays.copyOf(leading, leading.length + trailing.length);
    System.arraycopy(trailing, 0, arguments, leading.length, trailing.length);
    return functions.call_function(name, arguments);
  }
}
