"""Lays rows, one a cell, out as dense arrays."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import xarray as xr
from numpy.typing import NDArray
from pyspark.sql import DataFrame
from pyspark.sql.types import StructField

from ndarray_spark._arrow import MAX_BYTES, check_size, to_arrow
from ndarray_spark._grid import Grid

DIMENSION = "ndarray.dimension"
"""The key in a column's metadata that marks it as a dimension."""

ATTRIBUTES = ("long_name", "standard_name", "units", "calendar")

DESCRIPTION = "ndarray.variable"
"""The key whose JSON holds all the attributes of an imported variable."""


@dataclass(frozen=True)
class Axis:
    """The coordinates along a dimension, and each row's position among them."""

    name: str
    labels: NDArray[Any]
    positions: NDArray[np.intp]


def to_xarray(
    df: DataFrame,
    dims: Sequence[str] | None = None,
    *,
    max_bytes: int | None = MAX_BYTES,
    shape_of: str | None = None,
    fill: float | None = None,
) -> xr.Dataset:
    """Collects the rows as a Dataset, with one variable for each column that is no dimension.

    Coordinates are the values that occur, ascending. NULL and absent cells are NaN, NaT or None,
    and integers with such cells become floats. An array column adds axes at the end.

    Args:
        dims: the columns that place a cell; by default the array's own dimensions, or else the
            fewest leading columns that tell all rows apart. With `[]`, rows lie along `row`.
        shape_of: an array, by name or path, whose dimensions give the axes their full length.
        fill: what the NULL and absent cells of numeric columns hold instead of NaN.
        max_bytes: the most that the rows, and then the dense result, may take.
    """
    table, axes = collect(df, dims, shape_of, max_bytes)
    names = [axis.name for axis in axes]
    shape = tuple(len(axis.labels) for axis in axes)
    values = {
        name: _to_numpy(name, _filled(table[name], fill))
        for name in table.column_names
        if name not in names
    }
    cell_bytes = sum(max(8, each.itemsize) * math.prod(each.shape[1:]) for each in values.values())
    check_size(f"A dense array of shape {shape}", math.prod(shape) * cell_bytes, max_bytes)

    variables = {}
    for name, column in values.items():
        inner = [f"{name}_dim_{axis}" for axis in range(column.ndim - 1)]
        dense = _scatter(column, axes, fill) if axes else column
        variables[name] = ([*(names or ["row"]), *inner], dense, _attributes(df.schema[name]))
    coords = {a.name: (a.name, a.labels, _attributes(df.schema[a.name])) for a in axes}
    return xr.Dataset(variables, coords)


def to_numpy(
    df: DataFrame,
    value: str | None = None,
    dims: Sequence[str] | None = None,
    *,
    max_bytes: int | None = MAX_BYTES,
    shape_of: str | None = None,
    fill: float | None = None,
) -> NDArray[Any]:
    """Collects one column as a dense array, laid out as by `to_xarray`.

    `value` can be left out when only one column is no dimension.
    """
    _check_columns(df, [value] if value else [])
    data = to_xarray(df, dims, shape_of=shape_of, fill=fill, max_bytes=max_bytes)
    return data[choose_value([str(name) for name in data.data_vars], value)].to_numpy()


def choose_value(names: Sequence[str], value: str | None) -> str:
    if value not in names and (value is not None or len(names) != 1):
        raise ValueError(f"Pass value=... to choose one of {names}, or name other dims.")
    return value or names[0]


def collect(
    df: DataFrame, dims: Sequence[str] | None, shape_of: str | None, max_bytes: int | None
) -> tuple[pa.Table, list[Axis]]:
    """The rows, and where each lies. The arguments are those of `to_xarray`."""
    if len(set(df.columns)) < len(df.columns):
        raise ValueError(f"Two columns share a name in {df.columns}. Rename one.")
    grid = None if shape_of is None else Grid(df.sparkSession, shape_of)
    if isinstance(dims, str):
        dims = [dims]
    elif dims is None and grid:
        dims = [name for name in df.columns if name in grid.sizes] or list(grid.sizes)
    _check_columns(df, dims or [])
    table = to_arrow(df, max_bytes=max_bytes)
    axes = _choose_axes(table, df.schema.fields, dims)
    return table, [_full(grid, table, a) if grid and a.name in grid.sizes else a for a in axes]


def _full(grid: Grid, table: pa.Table, axis: Axis) -> Axis:
    positions = grid.positions(axis.name, table[axis.name])
    if np.any(positions < 0):
        raise ValueError(
            f"{axis.name!r} holds {axis.labels[axis.positions[positions.argmin()]]}, which is no"
            f" coordinate of {grid.name}. Filter such rows out, or leave shape_of out."
        )
    return Axis(axis.name, grid.labels(axis.name), positions)


def _filled(column: pa.ChunkedArray, fill: float | None) -> pa.ChunkedArray:
    if fill is None or not (pa.types.is_integer(column.type) or pa.types.is_floating(column.type)):
        return column
    wide = (
        column.cast(pa.float64())
        if isinstance(fill, float) and not fill.is_integer() and pa.types.is_integer(column.type)
        else column
    )
    return wide.fill_null(pa.scalar(fill).cast(wide.type, safe=pa.types.is_integer(wide.type)))


def _check_columns(df: DataFrame, names: Sequence[str]) -> None:
    for name in names:
        if name not in df.columns:
            raise ValueError(f"There is no column {name!r}. Use one of {df.columns}.")


def _choose_axes(
    table: pa.Table, fields: Sequence[StructField], dims: Sequence[str] | None
) -> list[Axis]:
    names = [field.name for field in fields]
    marked = [field.name for field in fields if field.metadata.get(DIMENSION)]
    if dims is not None:
        choices = [list(dims)]
    elif marked:
        # A computed key, such as the year of a time, carries no mark.
        keys = [n for n in names[:-1] if n in marked or not pa.types.is_floating(table[n].type)]
        choices = [marked, names[: names.index(marked[-1]) + 1], list(dict.fromkeys(keys + marked))]
    else:
        choices = [names[:count] for count in range(1, len(names))] or [[]]

    known: dict[str, Axis] = {}
    for choice in choices:
        if dims is None and any(pa.types.is_nested(table[name].type) for name in choice):
            break
        known |= {name: _axis(name, table[name]) for name in choice if name not in known}
        axes = [known[name] for name in choice]
        if not axes or _tell_rows_apart(axes):
            return axes
    raise ValueError(
        f"Several rows share one place along {dims or marked or names[:-1]}. Aggregate them, pass"
        " dims=[...] with all the columns that place a cell, or pass dims=[] to keep rows."
    )


def _axis(name: str, column: pa.ChunkedArray) -> Axis:
    if column.null_count or (
        pa.types.is_floating(column.type) and pc.any(pc.is_nan(column)).as_py()
    ):
        raise ValueError(
            f"{name!r} holds NULL or NaN, so it cannot place cells. Filter those rows out, or pass"
            " dims=[...] without it."
        )
    if pa.types.is_floating(column.type):
        column = pc.add(column, pa.scalar(0, column.type))  # -0.0 and 0.0 are one coordinate.
    labels = pc.unique(column).sort()
    positions = pc.index_in(column, value_set=labels).to_numpy().astype(np.intp)
    return Axis(name, _to_numpy(name, pa.chunked_array([labels])), positions)


def _tell_rows_apart(axes: Sequence[Axis]) -> bool:
    rows = len(axes[0].positions)
    if math.prod(len(axis.labels) for axis in axes) < rows:
        return False
    places = pa.table({str(i): axis.positions for i, axis in enumerate(axes)})
    return bool(places.group_by(places.column_names).aggregate([]).num_rows == rows)


def _to_numpy(name: str, column: pa.ChunkedArray) -> NDArray[Any]:
    if pa.types.is_list(column.type) or pa.types.is_large_list(column.type):
        lengths = pc.unique(pc.list_value_length(column)).drop_null().to_pylist()
        if len(lengths) > 1:
            raise ValueError(
                f"{name!r} holds arrays of lengths {sorted(lengths)[:5]}, which make no rectangle."
                " Pad or explode them, or use to_arrow."
            )
        items = _to_numpy(name, pc.list_flatten(column))
        rows = items.reshape(
            len(column) - column.null_count, max(lengths, default=0), *items.shape[1:]
        )
        present = np.flatnonzero(pc.is_valid(column).to_numpy())
        return _scatter(rows, [Axis(name, np.arange(len(column)), present)])
    if pa.types.is_integer(column.type) and column.null_count:
        present = np.flatnonzero(pc.is_valid(column).to_numpy())
        return _scatter(
            column.drop_null().to_numpy(), [Axis(name, np.arange(len(column)), present)]
        )
    return np.asarray(column.to_numpy())


def _scatter(values: NDArray[Any], axes: Sequence[Axis], fill: float | None = None) -> NDArray[Any]:
    shape = tuple(len(axis.labels) for axis in axes)
    if math.prod(shape) == len(values):
        dense = np.empty(shape + values.shape[1:], values.dtype)
    elif fill is not None and values.dtype.kind in "if":
        dense = np.full(shape + values.shape[1:], fill, values.dtype)
    else:
        dense = _missing(shape + values.shape[1:], values)
    dense[tuple(axis.positions for axis in axes)] = values
    return dense


def _missing(shape: tuple[int, ...], values: NDArray[Any]) -> NDArray[Any]:
    """An array of missing cells, of a type that also holds the values exactly."""
    kind = values.dtype.kind
    if kind in "fmM":
        return np.full(shape, np.nan if kind == "f" else "NaT", values.dtype)
    if kind == "i" and bool(np.all((values >= -(2**53)) & (values <= 2**53))):
        return np.full(shape, np.nan)
    return np.full(shape, None, object)


def _attributes(field: StructField) -> dict[str, Any]:
    kept: dict[str, Any] = json.loads(field.metadata.get(DESCRIPTION, "{}")).get("attributes", {})
    kept.pop("coordinates", None)  # It names variables that a query may not have.
    return kept | {key: field.metadata[key] for key in ATTRIBUTES if key in field.metadata}
