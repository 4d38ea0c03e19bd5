"""A stored array as a lazy Dataset, whose selections become slices."""

import math
import os
from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from pyspark.sql import SparkSession
from pyspark.sql import functions as sql
from xarray.backends import BackendArray, BackendEntrypoint
from xarray.core import indexing

from ndarray_spark._arrow import to_arrow
from ndarray_spark._grid import Grid, column

_QUERY_CELLS = 1 << 22
_WHOLE = {"boolean": "?", "byte": "i1", "short": "i2", "integer": "i4", "long": "i8"}
_OTHERS = {
    "float": "f4",
    "double": "f8",
    "date": "M8[us]",
    "timestamp": "M8[us]",
    "timestamp_ntz": "M8[us]",
    "daytimeinterval": "m8[us]",
}


def open_dataset(spark: SparkSession, name: str | os.PathLike[str], **options: Any) -> xr.Dataset:
    """Opens an array, by name or path, without reading its cells.

    Loading a selection runs a query that fetches only its tiles. The Dataset stays at the version
    that it was opened at. `options` are those of `xarray.open_dataset`, such as `chunks={}`.
    """
    return xr.open_dataset(os.fspath(name), engine=Backend, spark=spark, **options)


class Backend(BackendEntrypoint):
    """The engine `ndarray` of `xarray.open_dataset`. `spark` is by default the active session."""

    description = "Arrays of NDArray for Apache Spark"

    def open_dataset(
        self,
        filename_or_obj: object,
        *,
        drop_variables: str | Iterable[str] | None = None,
        decode_times: bool = True,
        decode_timedelta: bool | None = None,
        decode_coords: bool = True,
        use_cftime: bool | None = None,
        spark: SparkSession | None = None,
    ) -> xr.Dataset:
        grid = Grid(spark or SparkSession.active(), str(filename_or_obj))
        variables = dict(grid.variables)
        complete = _without_gaps(grid)
        for name, about in grid.columns.items():
            kind = grid.types[name].typeName()
            dtype = (
                _WHOLE[kind]
                if name in complete
                else "f8"
                if kind in _WHOLE
                else _OTHERS.get(kind, "O")
            )
            cells = _Cells(grid, name, about["dimensions"], np.dtype(dtype))
            variables[name] = xr.Variable(
                cells.dims,
                indexing.LazilyIndexedArray(cells),
                about["attributes"],
                {"preferred_chunks": {dim: grid.chunks[dim] for dim in cells.dims}},
            )
        as_stored: Any = dict.fromkeys(grid.columns, False)
        return xr.decode_cf(
            xr.Dataset(variables, attrs=grid.attributes),
            concat_characters=False,
            mask_and_scale=as_stored,
            decode_times=decode_times,
            decode_timedelta=decode_timedelta,
            decode_coords=decode_coords,
            use_cftime=use_cftime,
            drop_variables=drop_variables,
        )


def _without_gaps(grid: Grid) -> set[str]:
    """The integer and boolean columns that need no NaN. The tiles' index tells."""
    names = [name for name in grid.columns if grid.types[name].typeName() in _WHOLE]
    counts = grid.rows.select([sql.count(column(n)) for n in names]).collect()[0] if names else []
    cells = math.prod(grid.sizes.values())
    return {name for name, count in zip(names, counts, strict=True) if count == cells}


class _Cells(BackendArray):
    """One attribute of an array."""

    def __init__(self, grid: Grid, name: str, dims: list[str], dtype: np.dtype[Any]) -> None:
        self.grid = grid
        self.name = name
        self.dims = dims
        self.shape = tuple(grid.sizes[dim] for dim in dims)
        self.dtype = dtype

    def __deepcopy__(self, memo: object) -> "_Cells":
        return self  # It never changes, and a session cannot be copied.

    def __getitem__(self, key: indexing.ExplicitIndexer) -> Any:
        return indexing.explicit_indexing_adapter(
            key, self.shape, indexing.IndexingSupport.OUTER, self._read
        )

    def _read(self, key: tuple[int | slice | NDArray[np.intp], ...]) -> NDArray[Any]:
        asked = [
            np.arange(*part.indices(size)) if isinstance(part, slice) else np.asarray(part) % size
            for part, size in zip(key, self.shape, strict=True)
        ]
        wanted = [np.unique(positions) for positions in asked]
        missing = {"M": "NaT", "m": "NaT", "f": np.nan, "O": None}.get(self.dtype.kind, 0)
        values = np.full([len(positions) for positions in wanted], missing, self.dtype)
        if values.size:
            self._fill(values, wanted)
        for axis in reversed(range(len(asked))):
            if not np.array_equal(asked[axis], wanted[axis]):
                values = np.asarray(
                    values.take(np.searchsorted(wanted[axis], asked[axis]), axis), self.dtype
                )
        return values

    def _fill(self, values: NDArray[Any], wanted: list[NDArray[np.intp]]) -> None:
        if values.size > _QUERY_CELLS:
            axis = next(axis for axis, size in enumerate(values.shape) if size > 1)
            halves = zip(
                np.array_split(values, 2, axis), np.array_split(wanted[axis], 2), strict=True
            )
            for half, positions in halves:
                self._fill(half, [*wanted[:axis], positions, *wanted[axis + 1 :]])
            return

        grid = self.grid
        chosen = dict(zip(self.dims, wanted, strict=True))
        rows = grid.rows.where(column(self.name).isNotNull())
        for dim, size in grid.sizes.items():
            # A variable is the same all along an axis that it lacks.
            positions = chosen.get(dim, np.zeros(1, np.intp))
            if len(positions) < size:
                rows = rows.where(grid.selecting(dim, positions))
        varying = [dim for dim in self.dims if len(chosen[dim]) > 1]
        table = to_arrow(rows.select([column(n) for n in (*varying, self.name)]), max_bytes=None)

        kept = np.ones(table.num_rows, bool)
        places = {dim: np.zeros(table.num_rows, np.intp) for dim in self.dims}
        for dim in varying:
            found = grid.positions(dim, table[dim])
            places[dim] = np.searchsorted(chosen[dim], found).clip(max=len(chosen[dim]) - 1)
            kept &= chosen[dim][places[dim]] == found
        values[np.newaxis][
            (np.zeros(kept.sum(), np.intp), *(place[kept] for place in places.values()))
        ] = table[self.name].to_numpy()[kept]
