"""Turns xarray's dense arrays into rows, one a cell."""

import math
from collections.abc import Hashable
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
import xarray as xr
from numpy.typing import NDArray
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import StructField, StructType

from ndarray_spark._arrow import MAX_BYTES, check_size
from ndarray_spark._dense import ATTRIBUTES, DIMENSION

_TILE_CELLS = 65_536


def from_xarray(
    spark: SparkSession, data: xr.Dataset | xr.DataArray, *, max_bytes: int | None = MAX_BYTES
) -> DataFrame:
    """Returns one row a cell: the dimensions, the variables, then the other coordinates.

    NaN and NaT become NULL, and times are taken as UTC. A variable is repeated along the
    dimensions that it lacks. One without a name is called `value`.
    """
    dataset, dims = _dataset(data)
    others = [name for name in dataset.coords if name not in dims]
    names = [*dims, *dataset.data_vars, *others]
    sizes = {dim: dataset.sizes[dim] for dim in dims}
    cells = math.prod(sizes.values())
    check_size(f"{cells:,} rows", cells * sum(dataset[n].dtype.itemsize for n in names), max_bytes)

    columns, fields = [], []
    for name in names:
        variable = dataset[name].variable
        spread = variable.set_dims(sizes)  # type: ignore[no-untyped-call]  # Untyped in xarray.
        values = spread.to_numpy().ravel()
        columns.append(_to_arrow(name, _widened(values) if name in dims else values))
        metadata: dict[str, Any] = {
            k: str(variable.attrs[k]) for k in ATTRIBUTES if k in variable.attrs
        }
        if "units" in metadata:
            metadata["comment"] = metadata["units"]
        if name in dims:
            metadata[DIMENSION] = True
        fields.append(StructField(str(name), from_arrow_type(columns[-1].type), True, metadata))
    table = pa.table(columns, [field.name for field in fields])
    if hasattr(DataFrame, "toArrow"):
        return spark.createDataFrame(table, StructType(fields))
    # Spark 3.5 takes no Arrow table.
    rows = list(zip(*(column.to_pylist() for column in columns), strict=True))
    return spark.createDataFrame(rows, StructType(fields))


def array_options(data: xr.Dataset | xr.DataArray) -> dict[str, str]:
    """The writer's options that store `from_xarray(spark, data)` in tiles of about 65,536 cells.

    A floating-point dimension's domain just covers its coordinates; others have no bounds.
    """
    dataset, dims = _dataset(data)
    counts = dict.fromkeys(dims, 1)
    while growing := [dim for dim in reversed(dims) if counts[dim] < dataset.sizes[dim]]:
        if 2 * math.prod(counts.values()) > _TILE_CELLS:
            break
        narrowest = min(growing, key=counts.__getitem__)
        counts[narrowest] = min(2 * counts[narrowest], dataset.sizes[narrowest])

    dimensions, extents = [], []
    for dim in dims:
        values = _widened(dataset[dim].to_numpy())
        declared = "`" + str(dim).replace("`", "``") + "`"
        extent: float = counts[dim]
        if values.dtype.kind in "fiM" and len(values) > 0:
            numbers = values.astype("M8[us]").astype("i8") if values.dtype.kind == "M" else values
            low, high = numbers.min().item(), numbers.max().item()
            step = (high - low) / max(1, len(values) - 1) or max(1, abs(low))
            extent = (
                step * counts[dim] if values.dtype.kind == "f" else math.ceil(step * counts[dim])
            )
            declared += f" [{low!r}, {high + step!r})" if values.dtype.kind == "f" else ""
        dimensions.append(declared)
        extents.append(repr(extent))
    return {"dimensions": ", ".join(dimensions), "tile_extents": ", ".join(extents)} if dims else {}


def _dataset(data: xr.Dataset | xr.DataArray) -> tuple[xr.Dataset, list[Hashable]]:
    """The data and its dimensions, in the order of the variable that has the most."""
    dataset = data.to_dataset(name=data.name or "value") if isinstance(data, xr.DataArray) else data
    variables = sorted(dataset.data_vars.values(), key=lambda variable: -variable.ndim)
    dims = list(variables[0].dims) if variables else list(dataset.dims)
    for name, variable in dataset.variables.items():
        if not set(variable.dims) <= set(dims):
            raise ValueError(
                f"{name!r} lies along {variable.dims}, not on the grid {tuple(dims)}."
                " Select the variables of one grid, as in data[['name']]."
            )
    return dataset, dims


def _widened(labels: NDArray[Any]) -> NDArray[Any]:
    """Coordinates in a type that a stored dimension can have."""
    if labels.dtype.kind == "f":
        return labels.astype("f8")
    if labels.dtype.kind in "iub" and np.can_cast(labels.dtype, "i8"):
        return labels.astype("i4" if np.can_cast(labels.dtype, "i4") else "i8")
    return labels


def _to_arrow(name: Hashable, values: NDArray[Any]) -> pa.Array:
    kind, width = values.dtype.kind, values.dtype.itemsize
    values = values.astype(values.dtype.newbyteorder("="), copy=False) if kind in "fiu" else values
    if kind == "u" and width == 8:
        return pa.array([Decimal(value) for value in values.tolist()], pa.decimal128(20, 0))
    if kind == "u" or (kind == "f" and width == 2):
        values = values.astype(f"{'i' if kind == 'u' else 'f'}{2 * width}")
    if kind == "O" and len(values) > 0 and hasattr(values[0], "calendar"):
        values = np.array([date.isoformat() for date in values])  # cftime: February 30 is no date.
    try:
        column = pa.array(values, from_pandas=True)
        if kind in "mM":
            return column.cast(pa.timestamp("us", "UTC") if kind == "M" else pa.duration("us"))
    except pa.ArrowException as error:
        raise ValueError(
            f"Spark cannot hold {name!r} of type {values.dtype} ({error}). Convert it first."
        ) from error
    return column
