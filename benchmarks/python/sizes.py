"""How many bytes Zarr, TileDB and Pcodec take for a data set, and how fast Pcodec is.

Each variable is one chunk, compressed by Zstandard at level 9 after the shuffle that suits it.
Packed integers stay packed, and strings become codes and one list of distinct values. Pcodec
has its default settings.
"""

import tempfile
import time
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import tiledb
import xarray as xr
import zarr
from numcodecs import BitRound
from numpy.typing import NDArray
from pcodec import ChunkConfig, standalone
from zarr.codecs import BloscCodec, BloscShuffle
from zarr.storage import MemoryStore

from serve import serve

Variables = dict[str, NDArray[Any]]

LEVEL = 9
TILEDB_SHUFFLES = {
    BloscShuffle.noshuffle: [],
    BloscShuffle.shuffle: [tiledb.ByteShuffleFilter()],
    BloscShuffle.bitshuffle: [tiledb.BitShuffleFilter()],
}


def zarr_size(values: NDArray[Any], shuffle: BloscShuffle) -> int:
    files: dict[str, Any] = {}
    zarr.create_array(
        MemoryStore(files),
        data=values,
        chunks=values.shape,
        compressors=BloscCodec(cname="zstd", clevel=LEVEL, shuffle=shuffle),
    )
    return sum(len(content) for content in files.values())


def tiledb_size(variables: Variables, shuffles: dict[str, BloscShuffle]) -> int:
    """Variables of one shape are the attributes of one dense array."""
    by_shape: dict[tuple[int, ...], Variables] = defaultdict(dict)
    for name, values in variables.items():
        by_shape[values.shape][name] = values
    with tempfile.TemporaryDirectory() as folder:
        for number, (shape, group) in enumerate(by_shape.items()):
            dimensions = [
                tiledb.Dim(f"axis{axis}", (0, size - 1), tile=size, dtype=np.int32)
                for axis, size in enumerate(shape)
            ]
            attributes = [
                tiledb.Attr(
                    name,
                    dtype=values.dtype,
                    filters=tiledb.FilterList(
                        [*TILEDB_SHUFFLES[shuffles[name]], tiledb.ZstdFilter(LEVEL)],
                        chunksize=1 << 24,
                    ),
                )
                for name, values in group.items()
            ]
            uri = f"{folder}/{number}"
            tiledb.Array.create(uri, tiledb.ArraySchema(tiledb.Domain(*dimensions), attributes))
            with tiledb.open(uri, "w") as array:
                array[:] = group
        return sum(path.stat().st_size for path in Path(folder).rglob("*") if path.is_file())


def sizes(variables: Variables) -> tuple[int, int]:
    total = 0
    shuffles = {}
    for name, values in variables.items():
        tried = {shuffle: zarr_size(values, shuffle) for shuffle in BloscShuffle}
        shuffles[name] = min(tried, key=tried.__getitem__)
        total += tried[shuffles[name]]
    return total, tiledb_size(variables, shuffles)


@cache
def load(path: str, *names: str) -> Variables:
    """The named variables that a NetCDF file or a Zarr group has, as it stores them."""
    if Path(path).is_dir():
        return {name: np.asarray(zarr.open_array(f"{path}/{name}", mode="r")[:]) for name in names}
    with netCDF4.Dataset(path) as dataset:
        dataset.set_auto_maskandscale(False)
        return {name: dataset[name][:] for name in names if name in dataset.variables}


def of_grid(path: str, *names: str) -> tuple[int, int]:
    return sizes(load(path, *names))


def pack(source: str, target: str) -> list[str]:
    """Packs each variable into the whole range of 16 bits, as reanalysis archives do."""
    dataset = xr.open_zarr(source, consolidated=False).load()
    for variable in dataset.data_vars.values():
        low, high = float(variable.min()), float(variable.max())
        packing = {"scale_factor": (high - low) / 65532, "add_offset": (high + low) / 2}
        variable.encoding = {"dtype": "int16", "_FillValue": -32768, **packing}
    dataset.to_zarr(target, consolidated=False)
    return []


def bitround(path: str, name: str, bits: str) -> tuple[int, float]:
    """Zarr's bytes after bit rounding, and the greatest error."""
    values = load(path, name)[name]
    codec = BitRound(int(bits))
    rounded = codec.decode(codec.encode(values)).reshape(values.shape)
    size = min(zarr_size(rounded, shuffle) for shuffle in BloscShuffle)
    return size, float(np.abs(rounded - values).max())


def compress(variables: Variables) -> list[bytes]:
    return [standalone.simple_compress(each.ravel(), ChunkConfig()) for each in variables.values()]


@cache
def compressed(path: str, *names: str) -> list[bytes]:
    return compress(load(path, *names))


def of_pcodec(path: str, *names: str) -> tuple[int]:
    return (sum(map(len, compressed(path, *names))),)


def decode(times: str, path: str, *names: str) -> tuple[float, int]:
    """The milliseconds that Pcodec takes into arrays that are there, and the values in one go."""
    streams = compressed(path, *names)
    targets = [each.flatten() for each in load(path, *names).values()]
    start = time.perf_counter()
    for _ in range(int(times)):
        for stream, target in zip(streams, targets, strict=True):
            standalone.simple_decompress_into(stream, target)
    return (time.perf_counter() - start) * 1000, sum(target.size for target in targets)


def encode(times: str, path: str, *names: str) -> tuple[float, int]:
    variables = load(path, *names)
    start = time.perf_counter()
    for _ in range(int(times)):
        compress(variables)
    return (time.perf_counter() - start) * 1000, sum(each.size for each in variables.values())


def of_zarr(path: str) -> tuple[int, int]:
    return sizes({"value": np.asarray(zarr.open_array(path, mode="r")[:])})


def of_parquet(path: str) -> tuple[int, int]:
    """A variable a column, with an axis more for lists and with -1 for a null number."""
    table = pq.read_table(path)
    variables = {}
    for name in table.column_names:
        column = table[name].combine_chunks()
        shape = [len(column)]
        if pa.types.is_list(column.type):
            column = column.flatten()
            shape.append(-1)
        if pa.types.is_string(column.type):
            coded = column.fill_null("").dictionary_encode()
            text = "\n".join(coded.dictionary.to_pylist()) + "\n"
            variables[name + "_values"] = np.frombuffer(text.encode(), np.uint8)
            column = coded.indices
        elif pa.types.is_temporal(column.type):
            column = column.view(pa.int64() if column.type.bit_width == 64 else pa.int32())
        variables[name] = column.fill_null(-1).to_numpy().reshape(shape)
    return sizes(variables)


if __name__ == "__main__":
    serve(
        {
            "grid": of_grid,
            "zarr": of_zarr,
            "parquet": of_parquet,
            "pcodec": of_pcodec,
            "bitround": bitround,
            "pack": pack,
            "decode": decode,
            "encode": encode,
        }
    )
