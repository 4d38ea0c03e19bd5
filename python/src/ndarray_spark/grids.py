"""Fills, neighbourhoods, regridding and samples of stored arrays, as DataFrames."""

import os
import uuid
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from pyspark.sql import DataFrame, SparkSession

Name: TypeAlias = "str | os.PathLike[str]"
Names: TypeAlias = str | Sequence[str]
Reducer: TypeAlias = Literal["avg", "sum", "min", "max", "count"]


def filled(
    spark: SparkSession,
    array: Name,
    fill: bool | float | str,
    bounds: Mapping[str, tuple[Any, Any]] | None = None,
    attrs: Names | None = None,
) -> DataFrame:
    """Every point within half-open bounds; those without a cell hold the fill."""
    ranges = {name: {"low": low, "high": high} for name, (low, high) in (bounds or {}).items()}
    return _table(spark, "SLICE", array, ranges or None, attrs, None, fill)


def window(
    spark: SparkSession,
    array: Name,
    attrs: Names,
    reducer: Reducer,
    offsets: Mapping[str, tuple[int, int]],
    wrap: Names | None = None,
) -> DataFrame:
    """Reduces each cell's neighbours. Offsets are half-open: `(-1, 2)` is three positions."""
    return _table(spark, "WINDOW", array, attrs, reducer, offsets, wrap)


def regrid(
    spark: SparkSession,
    array: Name,
    attrs: Names,
    grid: "Mapping[str, Iterable[Any]] | Name",
    method: Literal["nearest", "linear", "conservative"] = "linear",
    wrap: Names | None = None,
) -> DataFrame:
    """Carries attributes to new labels, or to those of another array."""
    return _table(spark, "REGRID", array, attrs, grid, method, wrap)


def sample(
    spark: SparkSession,
    array: Name,
    attrs: Names,
    points: DataFrame | str,
    method: Literal["nearest", "linear"] = "nearest",
    wrap: Names | None = None,
) -> DataFrame:
    """The values at points, whose columns are named after some of the dimensions.

    A DataFrame of points stays registered as a temporary view, which Spark Connect needs.
    """
    if not isinstance(points, str):
        view = f"ndarray_points_{uuid.uuid4().hex}"
        points.createTempView(view)
        points = view
    return _table(spark, "SAMPLE", array, attrs, points, method, wrap)


def _table(spark: SparkSession, function: str, *arguments: object) -> DataFrame:
    return spark.sql(f"SELECT * FROM NDARRAY_{function}({', '.join(map(_constant, arguments))})")


def _constant(value: object) -> str:
    """Spark 3.5 takes neither structs nor long lists as parameters, so constants are spelled."""
    if isinstance(value, np.datetime64):
        return f"TIMESTAMP '{np.datetime_as_string(value, 'us')}Z'"
    if isinstance(value, np.generic):
        single = isinstance(value, np.float32)
        return f"float('{value}')" if single else _constant(value.item())
    if value is None:
        return "NULL"
    if isinstance(value, float):
        return f"double('{value!r}')"
    if isinstance(value, int):
        return str(value)
    if isinstance(value, Mapping):
        fields = (f"{_constant(key)}, {_constant(item)}" for key, item in value.items())
        return f"named_struct({', '.join(fields)})"
    if hasattr(value, "__array__"):
        value = list(np.asarray(value))
    if isinstance(value, Iterable) and not isinstance(value, str):
        return f"array({', '.join(map(_constant, value))})"
    return f"string(X'{str(value).encode().hex()}')"
