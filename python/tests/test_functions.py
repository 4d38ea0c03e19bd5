import inspect

import pytest
from pyspark.sql import functions as sql

from ndarray_spark import functions as nf


@pytest.mark.classic
def test_every_sql_function_has_a_column_function(spark):
    """After adding a function, run python/tools/generate_functions.py."""
    table = spark._jvm.io.github.ndarrayspark.udfs.internal.registry.Definitions.all()
    expected = {each.name(): list(each.parameters()) for each in table}

    found = {
        name: [each for each in inspect.signature(function).parameters if each != "more"]
        for name, function in inspect.getmembers(nf, inspect.isfunction)
        if function.__module__ == nf.__name__
    }

    assert len(expected) > 100
    assert found == expected


def test_arguments_are_columns_names_or_constants(spark):
    books = spark.createDataFrame(
        [([3.0, 1.0, 2.0], [1, 2, 3])], "price ARRAY<DOUBLE>, size ARRAY<INT>"
    )

    row = books.select(
        nf.rowWsum("price", books["size"]),
        nf.array_sum(nf.nd_multiply("size", 2)),
        nf.dot_product("price", [1.0, 0.0, 10.0]),
        nf.array_to_string("size", "-"),
        nf.shift("size", 1, fill=9),
        nf.reshape("size", 3, 1),
        nf.rowRank("price", tiesMethod="max"),
        nf.byRow("cumsum", "size"),
        nf.each(sql.expr("v -> rowMax(v)"), "size"),
    ).first()

    assert list(row) == [11, 12, 23, "1-2-3", [9, 1, 2], [[1], [2], [3]], [2, 0, 1], [1, 3, 6], 3]
