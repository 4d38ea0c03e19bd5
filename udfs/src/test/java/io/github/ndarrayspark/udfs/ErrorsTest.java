package io.github.ndarrayspark.udfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import org.apache.spark.sql.AnalysisException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorsTest {
  private static final String ROW =
      " FROM (SELECT array(array(1, 2), array(3, 4)) m, array(1, 2, 3) v,"
          + " array(array(1, 2), array(3)) ragged, id + 40000000 big FROM range(1))";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          array_sum(1)                       | TYPE_MISMATCH        | must be an array
          array_sum(array('a'))              | TYPE_MISMATCH        | ARRAY<STRING>
          array_sum()                        | WRONG_ARGUMENT_COUNT | array_sum(a [, axis])
          nd_flatten(x => m)                 | INVALID_ARGUMENT     | by name
          array_sum(m, 3)                    | INVALID_ARGUMENT     | no axis 3
          array_sum(m, big)                  | INVALID_ARGUMENT     | constant
          nd_array_max(array(map(1, 2)))     | TYPE_MISMATCH        | an order
          dim_length(m, 0)                   | INVALID_ARGUMENT     | no axis 0
          dim_length(m, NULL)                | INVALID_ARGUMENT     | other than NULL
          dot_product(m, v)                  | RANK_MISMATCH        | rank 2
          dot_product(1, 2)                  | TYPE_MISMATCH        | an array
          matmul(array(m), m)                | RANK_MISMATCH        | rank 3
          l2price(1, m, m)                   | RANK_MISMATCH        | rank 1
          l2price(1, 2, 3, 4)                | WRONG_ARGUMENT_COUNT | a price after each size
          array_elem_sum(m, v)               | RANK_MISMATCH        | Argument 2
          nd_array_agg(m)                    | RANK_MISMATCH        | rank 2
          nd_array_position(m, 1)            | RANK_MISMATCH        | rank 1
          nd_array_sort(v, big > 0)          | INVALID_ARGUMENT     | constant
          shift(v, 1.5)                      | TYPE_MISMATCH        | an integer
          array_build(2, 3, 0)               | WRONG_ARGUMENT_COUNT | one filler for each row
          array_build(1, -1, 0)              | INVALID_ARGUMENT     | length -1
          array_build(1, 2.5, 0)             | TYPE_MISMATCH        | an integer
          array_build(1, 3000000000, 0)      | LIMIT_EXCEEDED       | 16777216
          nd_lift(v, 33)                     | LIMIT_EXCEEDED       | 32 axes
          nd_array(nd_lift(v, 32))           | LIMIT_EXCEEDED       | 32 axes
          nd_array(v, 1)                     | TYPE_MISMATCH        | no common type
          nd_lift(m, 1)                      | RANK_MISMATCH        | rank 2
          nd_select(v, 0, 0)                 | RANK_MISMATCH        | 2 selectors
          nd_select(v, struct(0.5, 2))       | TYPE_MISMATCH        | integer
          nd_stack(v, m)                     | RANK_MISMATCH        | item 2 has rank 2
          nd_array_append(v, m)              | TYPE_MISMATCH        | convertible
          array_offset_of(v, map(1, 2))      | TYPE_MISMATCH        | comparable
          string_to_array('a', '(')          | INVALID_ARGUMENT     | regular expression
          """)
  void analysisRefuses(String call, ErrorClass expected, String words) {
    assertThatThrownBy(() -> Sql.spark().sql("SELECT 1,\n  " + call + ROW))
        .hasMessageStartingWith("[" + expected.condition() + "]")
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            AnalysisException.class,
            error -> {
              assertThat(error.errorClass().get()).isEqualTo(expected.condition());
              assertThat(error.getSqlState()).isEqualTo(expected.code().sqlState());
              assertThat(error.getMessage()).contains("line 2 pos 2");
              assertThat(error.getQueryContext()[0].fragment()).isEqualTo(call);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          transpose(ragged)                                    | RAGGED_ARRAY     | shapes [2] and [1]
          array_sum(ragged, 1)                                 | RAGGED_ARRAY     | shapes [2] and [1]
          array_elem_sum(ragged)                               | RAGGED_ARRAY     | shapes [2] and [1]
          matmul(array(v, NULL), v)                            | RAGGED_ARRAY     | NULL in place of
          matmul(m, v)                                         | SHAPE_MISMATCH   | [2, 2] and [3]
          dot_product(m, array(v, v))                          | SHAPE_MISMATCH   | [2, 2] and [2, 3]
          reshape(v, 2, -1)                                    | SHAPE_MISMATCH   | [3] to [2, -1]
          nd_stack(v, m[0])                                    | SHAPE_MISMATCH   | [3] and [2]
          l2price(1, v, m[0])                                  | SHAPE_MISMATCH   | [3]
          nd_select(v, array(true))                            | SHAPE_MISMATCH   | [1]
          size(nd_select(ragged, struct(0, 2), 1))             | INVALID_INDEX    | index 1
          dim_length(m, big)                                   | INVALID_ARGUMENT | no axis
          array_build(1, big, 0)                               | LIMIT_EXCEEDED   | 40000000
          array_slice(v, 0, big)                               | LIMIT_EXCEEDED   | 40000000
          reshape(array(), big, 0)                             | LIMIT_EXCEEDED   | 40000000 x 0
          matmul(reshape(sequence(1, 9000), -1, 1), array(sequence(1, 9000)))         | LIMIT_EXCEEDED | 9000 x 9000
          array_elem_sum(reshape(sequence(1, 9000), -1, 1), array(sequence(1, 9000))) | LIMIT_EXCEEDED | 9000 x 9000
          """)
  void executionRefuses(String call, ErrorClass expected, String words) {
    Sql.refuses(call + ROW, expected, words, "== SQL", "line 1");
  }
}
