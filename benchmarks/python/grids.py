"""Times a climate user's everyday work in xarray on Zarr, and in DuckDB on Parquet.

Usage: grids.py THREADS. xarray has Dask's threads, flox, numbagg and Bottleneck; it computes in
float32 and is told that nothing is missing, wherever that is quicker.
"""

import os
import sys
import time
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import dask
import duckdb
import numpy as np
import pyarrow as pa
import scipy.ndimage
import xarray as xr
import zarr
from numpy.typing import NDArray

from serve import serve

Work = Callable[[xr.Dataset, xr.Dataset], Any]
Timed = tuple[float, float, float]

THREADS = int(sys.argv[1])
SAMPLE = {"time": slice(146), "lat": slice(8)}
HALF_GRID = {"lat": np.arange(-88.5, 90, 3), "lon": np.arange(0.75, 360, 3)}
STATIONS = {
    "lat": xr.DataArray(np.arange(1000) * 0.618034 % 1 * 170 - 85, dims="id"),
    "lon": xr.DataArray(np.arange(1000) * 0.754878 % 1 * 358, dims="id"),
}


def climatology(cube: xr.Dataset) -> Any:
    return cube.t.groupby("time.month").mean(skipna=False, method="map-reduce")


def anomaly(cube: xr.Dataset) -> Any:
    """Twelve maps are small, so they are computed first and each chunk looks up its months."""
    normal = climatology(cube).to_numpy()
    months = cube.time.dt.month.chunk(time=cube.chunksizes["time"])
    return xr.apply_ufunc(
        lambda t, month: t - normal[month.ravel() - 1],
        cube.t,
        months,
        dask="parallelized",
        output_dtypes=[cube.t.dtype],
    )


def smooth(field: xr.DataArray) -> Any:
    """SciPy's filter on each chunk of maps is many times quicker than `rolling`."""
    inside = scipy.ndimage.uniform_filter(np.ones(field.shape[1:], field.dtype), 5, mode="constant")
    return xr.apply_ufunc(
        lambda maps: scipy.ndimage.uniform_filter(maps, (1, 5, 5), mode="constant") / inside,
        field,
        dask="parallelized",
        output_dtypes=[field.dtype],
    )


WORK: dict[str, Work] = {
    "mean": lambda cube, _: cube.t.mean("time", skipna=False),
    "climatology": lambda cube, _: climatology(cube),
    "anomaly": lambda cube, _: anomaly(cube),
    "weighted": lambda cube, _: (
        cube.t.mean("lon", skipna=False).weighted(np.cos(np.radians(cube.lat))).mean("lat")
    ),
    "stddev": lambda cube, _: cube.t.std("time", ddof=1, skipna=False),
    "wind": lambda cube, _: ((cube.u**2 + cube.v**2) ** 0.5).mean("time", skipna=False),
    "threshold": lambda cube, _: (cube.t > 300).groupby("time.year").sum(),
    "coarsen": lambda cube, _: cube.t.coarsen(lat=4).reduce(np.mean).coarsen(lon=4).reduce(np.mean),
    "rmse": lambda cube, other: ((cube.t - other.t) ** 2).mean(["lat", "lon"], skipna=False) ** 0.5,
    "rolling": lambda cube, _: cube.t.rolling(time=14, min_periods=1).mean(),
    "percentile": lambda cube, _: cube.t.chunk(time=-1, lat=10).quantile(0.95, "time"),
    "smooth": lambda cube, _: smooth(cube.t),
    "regrid": lambda cube, _: cube.t.interp(HALF_GRID, assume_sorted=True),
    "stations": lambda cube, _: cube.t.interp(STATIONS, assume_sorted=True),
}


@cache
def dataset(path: str) -> xr.Dataset:
    opened: xr.Dataset = xr.open_zarr(path, consolidated=False)
    return opened


def checksum_of_block(block: NDArray[Any]) -> NDArray[np.float64]:
    return np.array([block.size, np.abs(block).sum(dtype=np.float64)])


def checksum(result: xr.DataArray) -> NDArray[np.float64]:
    """The number of cells and the sum of their magnitudes. No result is held whole."""
    blocks = result.chunk().data.to_delayed().ravel()
    sums = dask.compute(*map(dask.delayed(checksum_of_block), blocks))
    return np.asarray(np.sum(sums, axis=0))


@cache
def warm_up(work: str, cube: str, other: str) -> None:
    """Lets Numba compile what the work needs."""
    checksum(WORK[work](dataset(cube).isel(SAMPLE), dataset(other).isel(SAMPLE)))


def in_xarray(work: str, cube: str, other: str) -> Timed:
    """The milliseconds that the work takes, then its checksum."""
    warm_up(work, cube, other)
    start = time.perf_counter()
    count, total = checksum(WORK[work](dataset(cube), dataset(other)))
    return (time.perf_counter() - start) * 1000, count, total


@cache
def database() -> Any:
    settings = {"threads": THREADS, "memory_limit": "4GB", "preserve_insertion_order": False}
    connection = duckdb.connect(config=settings)
    connection.execute("SET enable_progress_bar = false; SET parquet_metadata_cache = true")
    return connection


def view(name: str, parquet: str) -> list[str]:
    database().execute(f"SET temp_directory = '{parquet}.spill'")
    database().read_parquet(parquet).create_view(name)
    return []


def in_duckdb(sql: str) -> Timed:
    """The milliseconds that a query for a checksum takes, then the checksum."""
    start = time.perf_counter()
    count, total = database().execute(sql).fetchone()
    return (time.perf_counter() - start) * 1000, count, float(total)


def write_parquet(cube: str, parquet: str) -> list[str]:
    """Has DuckDB write the cube a row a cell, in the order of its dimensions."""

    def batches() -> Iterator[Any]:
        cells = dataset(cube)
        steps = cells.chunksizes["time"][0]
        for start in range(0, cells.sizes["time"], steps):
            frame = cells.isel(time=slice(start, start + steps)).to_dataframe(
                ["time", "lat", "lon"]
            )
            rows = frame.reset_index().astype({"time": "datetime64[us]"})
            yield pa.RecordBatch.from_pandas(rows)

    reader = pa.RecordBatchReader.from_batches(next(batches()).schema, batches())
    duckdb.connect().from_arrow(reader).write_parquet(parquet, compression="zstd")
    return []


if __name__ == "__main__":
    os.environ["NUMBA_NUM_THREADS"] = str(THREADS)
    dask.config.set(scheduler="threads", num_workers=THREADS)
    zarr.config.set({"threading.max_workers": THREADS})
    serve({"xarray": in_xarray, "duckdb": in_duckdb, "view": view, "parquet": write_parquet})
