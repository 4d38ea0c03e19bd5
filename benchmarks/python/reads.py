"""Writes a cube for Zarr, TileDB and Vortex, and times reads of boxes from it.

Usage: reads.py THREADS. Every form is compressed: Zarr and TileDB with LZ4 after a byte shuffle,
which they decode fastest, and Vortex as it chooses.
"""

import math
import sys
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import tiledb
import vortex
import zarr
from numpy.typing import NDArray
from zarr.codecs import BloscCodec, BloscShuffle

from serve import serve

Box = tuple[range, ...]
Reader = Callable[[], NDArray[Any]]

TILES = {"small": (16, 64, 64), "large": (32, 256, 256)}
WEIGHTS = 7


def write(raw: str, folder: str, *sizes: str) -> list[str]:
    """Store a file of row-major floats in every form."""
    shape = tuple(map(int, sizes))
    cube = np.fromfile(raw, "<f4").reshape(shape)
    Path(folder).mkdir()
    for name, tile in TILES.items():
        chunks = tuple(map(min, tile, shape))
        codec = BloscCodec(cname="lz4", shuffle=BloscShuffle.shuffle)
        zarr.open_group(f"{folder}/Zarr-{name}", mode="w").create_array(
            "v", data=cube, chunks=chunks, compressors=codec, dimension_names=("t", "y", "x")
        )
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
def shape_of(folder: Path) -> tuple[int, ...]:
    return zarr.open_array(folder / "Zarr-small/v", mode="r").shape


@cache
def rows_of(box: Box, shape: tuple[int, ...]) -> range | vortex.Array:
    """Vortex has rows, so a box is a range of them if it can be, and otherwise a list."""
    plane = math.prod(shape[1:])
    if math.prod(map(len, box[1:])) == plane:
        return range(box[0].start * plane, box[0].stop * plane)
    rows = np.ravel_multi_index(np.ix_(*map(np.array, box)), shape)
    return vortex.array(pa.array(np.ravel(rows).astype(np.uint64)))


def open_reader(path: Path, box: Box) -> Reader:
    slices = tuple(slice(side.start, side.stop) for side in box)
    if path.name.startswith("Zarr"):
        chunked = zarr.open_array(path / "v", mode="r")
        return lambda: np.asarray(chunked[slices])
    if path.name.startswith("TileDB"):
        tiled = tiledb.open(str(path))
        return lambda: tiled[slices]["v"]
    file = vortex.open(str(path))
    rows = rows_of(box, shape_of(path.parent))
    if isinstance(rows, range):
        scan = partial(file.to_repeated_scan().execute, row_range=(rows.start, rows.stop))
    else:
        scan = partial(file.to_repeated_scan(indices=rows).execute)

    def read_rows() -> NDArray[Any]:
        parts = [batch["v"].to_numpy() for batch in scan().to_arrow()]
        whole: NDArray[Any] = parts[0] if len(parts) == 1 else np.concatenate(parts)
        return whole.reshape(tuple(map(len, box)))

    return read_rows


def read(
    opener: Callable[[Path, Box], Reader], path: str, *bounds: str
) -> tuple[float, int, float]:
    """The milliseconds until a box is one array, then its cells and their sum, weighed by place."""
    box = tuple(range(int(bounds[i]), int(bounds[i + 1])) for i in range(0, len(bounds), 2))
    start = time.perf_counter()
    values = opener(Path(path), box)()
    millis = (time.perf_counter() - start) * 1000
    flat = values.ravel()
    total = sum((i + 1) * float(flat[i::WEIGHTS].sum(dtype=np.float64)) for i in range(WEIGHTS))
    return millis, flat.size, total


def use_threads(count: int) -> None:
    zarr.config.set({"threading.max_workers": count})
    tiledb.default_ctx(
        {
            "sm.compute_concurrency_level": count,
            "sm.io_concurrency_level": count,
            # By default, a read of local tiles takes in all that lie within 20 MB.
            "vfs.min_batch_size": 0,
            "vfs.min_batch_gap": 0,
        }
    )
    vortex.set_worker_threads(count)


if __name__ == "__main__":
    use_threads(int(sys.argv[1]))
    warm, cold = partial(read, cache(open_reader)), partial(read, open_reader)
    serve({"write": write, "warm": warm, "cold": cold})
