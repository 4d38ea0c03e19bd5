"""How many bytes Zarr and TileDB take for a data set.

Each variable is one chunk, compressed by Zstandard at level 9 after the shuffle that suits it.
Packed integers stay packed, and strings become codes and one list of distinct values.
"""

import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import tiledb
import zarr
from numpy.typing import NDArray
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


def of_netcdf(path: str, *names: str) -> tuple[int, int]:
    """The named variables that the file has, as it stores them."""
    with netCDF4.Dataset(path) as dataset:
        dataset.set_auto_maskandscale(False)
        return sizes({name: dataset[name][:] for name in names if name in dataset.variables})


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
    serve({"netcdf": of_netcdf, "zarr": of_zarr, "parquet": of_parquet})
