"""Writes a cube for Zarr, TileDB and Vortex, and times reads of boxes from it.

Usage: reads.py THREADS. Every form is compressed: Zarr and TileDB with LZ4 after a byte shuffle,
which they decode fastest, and Vortex as it chooses.
"""

import math
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import tiledb
import vortex
import zarr
from numpy.typing import NDArray
from zarr.codecs import BloscCodec, BloscShuffle

from serve import serve

Box = tuple[slice, ...]
Reader = Callable[[Box], list[NDArray[Any]]]

TILES = {"small": (16, 64, 64), "large": (32, 256, 256)}


def write(parquet: str, folder: str, *sizes: str) -> list[str]:
    """Store column v of row-major Parquet files in every form."""
    shape = tuple(map(int, sizes))
    parts = [pq.read_table(path, columns=["v"]) for path in sorted(Path(parquet).glob("*.parquet"))]
    cube = pa.concat_tables(parts)["v"].to_numpy().reshape(shape)
    Path(folder).mkdir()
    for name, tile in TILES.items():
        chunks = tuple(map(min, tile, shape))
        codec = BloscCodec(cname="lz4", shuffle=BloscShuffle.shuffle)
        zarr.create_array(f"{folder}/Zarr-{name}", data=cube, chunks=chunks, compressors=codec)
        write_tiledb(f"{folder}/TileDB-{name}", cube, chunks)
    vortex.io.write(pa.table({"v": cube.ravel()}), f"{folder}/Vortex")
    return []


def write_tiledb(uri: str, cube: NDArray[Any], tile: tuple[int, ...]) -> None:
    dimensions = [
        tiledb.Dim(name, (0, size - 1), tile=extent, dtype=np.int32)
        for name, size, extent in zip("tyx", cube.shape, tile, strict=True)
    ]
    filters = [tiledb.ByteShuffleFilter(), tiledb.LZ4Filter()]
    attribute = tiledb.Attr("v", dtype=cube.dtype, filters=filters)
    tiledb.Array.create(uri, tiledb.ArraySchema(tiledb.Domain(*dimensions), [attribute]))
    with tiledb.open(uri, "w") as array:
        array[:] = cube


@cache
def reader(path: Path) -> Reader:
    """A form stays open from one read to the next."""
    if path.name.startswith("Zarr"):
        chunked = zarr.open_array(path, mode="r")
        return lambda box: [np.asarray(chunked[box])]
    if path.name.startswith("TileDB"):
        tiled = tiledb.open(str(path))
        return lambda box: [tiled[box]["v"]]
    return vortex_reader(path, zarr.open_array(path.with_name("Zarr-small"), mode="r").shape)


def vortex_reader(path: Path, shape: tuple[int, ...]) -> Reader:
    """Vortex has rows, so a box is a range of them if it can be, and otherwise a list."""
    file = vortex.open(str(path))
    whole = file.to_repeated_scan()
    prepared: dict[str, vortex.RepeatedScan] = {}

    def read(box: Box) -> list[NDArray[Any]]:
        plane = math.prod(shape[1:])
        if math.prod(side.stop - side.start for side in box[1:]) == plane:
            batches = whole.execute(row_range=(box[0].start * plane, box[0].stop * plane))
        else:
            if repr(box) not in prepared:
                axes = np.ix_(*(np.arange(side.start, side.stop) for side in box))
                rows = np.ravel_multi_index(axes, shape).ravel().astype(np.uint64)
                prepared[repr(box)] = file.to_repeated_scan(indices=vortex.array(pa.array(rows)))
            batches = prepared[repr(box)].execute()
        return [batch["v"].to_numpy() for batch in batches.to_arrow()]

    return read


def read(path: str, *bounds: str) -> tuple[float, int, float]:
    """The milliseconds until a box is in memory, then its number of cells and their sum."""
    box = tuple(slice(int(bounds[i]), int(bounds[i + 1])) for i in range(0, len(bounds), 2))
    read_box = reader(Path(path))
    start = time.perf_counter()
    parts = read_box(box)
    millis = (time.perf_counter() - start) * 1000
    total = sum(float(part.sum(dtype=np.float64)) for part in parts)
    return millis, sum(part.size for part in parts), total


def use_threads(count: int) -> None:
    zarr.config.set({"threading.max_workers": count})
    tiledb.default_ctx({"sm.compute_concurrency_level": count, "sm.io_concurrency_level": count})
    vortex.set_worker_threads(count)


if __name__ == "__main__":
    use_threads(int(sys.argv[1]))
    serve({"write": write, "read": read})
