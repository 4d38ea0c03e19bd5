"""The full grid of a stored array, as the jar describes it."""

import base64
import json
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import xarray as xr
from numpy.typing import NDArray
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as sql

_MOST_LISTED = 1000
_TIME_UNITS = {"date": "D", "timestamp": "us", "timestamp_ntz": "us"}


def column(name: str) -> Column:
    return sql.col("`" + name.replace("`", "``") + "`")


class Grid:
    """One version of an array: its rows, its axes and what its source file said about it."""

    def __init__(self, spark: SparkSession, name: str) -> None:
        quoted = "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"
        description = json.loads(spark.sql(f"SELECT NDARRAY_GRID({quoted})").collect()[0][0])
        self.name = name
        self.sizes: dict[str, int] = description["sizes"]
        self.chunks: dict[str, int] = description["chunks"]
        self.attributes: dict[str, Any] = description["attributes"]
        self.columns: dict[str, Any] = description["columns"]
        self.variables = {key: _variable(each) for key, each in description["variables"].items()}
        self.rows: DataFrame = spark.sql(
            f"SELECT * FROM NDARRAY_PROJECT({quoted}, system_time => {description['system_time']})"
        )
        self.types = {field.name: field.dataType for field in self.rows.schema}
        self._indexes = {
            dim: pd.Index(self.variables[dim].to_numpy())
            if dim in self.variables
            else pd.RangeIndex(size)
            for dim, size in self.sizes.items()
        }

    def labels(self, dim: str) -> NDArray[Any]:
        """The coordinates along an axis, as its column shows them."""
        unit = _TIME_UNITS.get(self.types[dim].typeName())
        values: NDArray[Any] = self._indexes[dim].to_numpy()
        return values.astype(f"M8[{unit}]") if unit else values

    def positions(self, dim: str, values: pa.ChunkedArray) -> NDArray[np.intp]:
        """Where the values of a dimension's column lie along its axis, or -1."""
        if pa.types.is_date(values.type):
            values = values.cast(pa.int32())
        elif pa.types.is_temporal(values.type):
            values = values.cast(pa.int64())
        elif pa.types.is_decimal(values.type):
            values = values.cast(pa.uint64())
        return np.asarray(self._indexes[dim].get_indexer(values.to_numpy()), np.intp)

    def selecting(self, dim: str, positions: NDArray[np.intp]) -> Column:
        """A condition that the cells at these positions pass, and as few others as is cheap."""
        index = self._indexes[dim]
        wanted = index[positions]
        low, high = wanted.min(), wanted.max()
        between = (
            high - low + 1
            if isinstance(index, pd.RangeIndex)
            else np.count_nonzero((index >= low) & (index <= high))
        )
        if len(wanted) < between and len(wanted) <= _MOST_LISTED:
            return column(dim).isin([self._literal(dim, value) for value in wanted])
        return column(dim).between(self._literal(dim, low), self._literal(dim, high))

    def _literal(self, dim: str, value: object) -> Column:
        kind = self.types[dim]
        unit = _TIME_UNITS.get(kind.typeName())
        if unit:
            zone = "Z" if kind.typeName() == "timestamp" else ""
            value = f"{np.array(value).astype(f'M8[{unit}]')}{zone}"
        # Text is exact for every type, and reaches beyond the years of Python's datetime.
        return sql.lit(str(value)).cast(kind)


def _variable(description: dict[str, Any]) -> xr.Variable:
    data = description["data"]
    values = (
        np.array(data, object)
        if isinstance(data, list)
        else np.frombuffer(base64.b64decode(data), description["dtype"])
    )
    native = values.astype(values.dtype.newbyteorder("=")).reshape(description["shape"])
    return xr.Variable(description["dimensions"], native, description["attributes"])
