"""Stores a Dataset of any size: executors load its chunks, and the jar imports them as Zarr."""

import json
import math
import os
import pickle
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import xarray as xr
from pyspark import cloudpickle
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession

_MODES = ("error", "overwrite", "append")
_FILES = "name STRING, content BINARY"
_CHUNK_BYTES = 16 << 20
_SMALL_BYTES = 1 << 20
_BATCH_BYTES = 32 << 20
_SIDE_BYTES = 1 << 18
"""How much the jar keeps of the variables that lie off the grid."""

_SHOWN = ("long_name", "standard_name", "units", "calendar", "axis", "bounds")
_File = tuple[str, bytes]


def store(
    spark: SparkSession,
    data: xr.Dataset | xr.DataArray,
    name: str | os.PathLike[str],
    mode: str = "error",
    **options: object,
) -> None:
    """Stores the data as an array with this name or path, in one commit.

    Lazy variables are loaded chunk by chunk on the executors, which need xarray and must reach the
    source. NaN and NaT become NULL; coordinates label the dimensions; attributes are kept.

    Args:
        mode: what to do if the array exists: `error`, `overwrite`, or `append`, which adds times.
        options: those of CREATE ARRAY, such as `tile_extents="1, 256, 256"`, for a new array.
    """
    if mode not in _MODES:
        raise ValueError(f"mode is {mode!r}. Give one of {_MODES}.")
    dataset = data.to_dataset(name=data.name or "value") if isinstance(data, xr.DataArray) else data
    columns, side = _choose(dataset)
    variables = {key: _prepared(dataset, key) for key in (*columns, *side)}
    target = {"array": os.fspath(name), "id": uuid.uuid4().hex}

    def send(files: DataFrame, **more: Any) -> None:
        files.write.format("ndarray_staging").options(**target, **more).mode("append").save()

    nothing = spark.createDataFrame([], _FILES)
    try:
        held = [_json(".zgroup", {"zarr_format": 2}), _json(".zattrs", _plain(dataset.attrs))]
        for key, variable in variables.items():
            chunks = _chunks(variable)
            held += _metadata(key, variable, chunks, side if key == columns[0] else [])
            count, load = _loader(key, variable, chunks)
            if variable.nbytes > _SMALL_BYTES and _travels(variable):
                send(_on_executors(spark, count, load))
                continue
            for number in range(count):
                held.append(load(number))
                if sum(len(content) for _, content in held) > _BATCH_BYTES:
                    send(spark.createDataFrame(held, _FILES))
                    held = []
        send(spark.createDataFrame(held, _FILES))
    except BaseException:
        send(nothing, then="discard")
        raise
    send(nothing, then=mode, variables=",".join(columns), **options)


def _choose(dataset: xr.Dataset) -> tuple[list[str], list[str]]:
    """The variables that become attributes, and those that only go along."""
    named = [key for key in dataset.variables if not isinstance(key, str) or set(key) & set("/,")]
    if named:
        raise ValueError(f"Names must be text without / or a comma, unlike {named}. Rename them.")
    variables = {str(key): dataset.variables[key] for key in (*dataset.data_vars, *dataset.coords)}
    bounds = {(v.encoding | v.attrs).get("bounds") for v in variables.values()}
    data = [key for key in variables if key not in dataset.dims and key not in bounds]
    data.sort(key=lambda key: (key in dataset.coords, -variables[key].ndim))
    if not data or variables[data[0]].ndim == 0:
        raise ValueError("The data has no variable with a dimension. Add one with expand_dims.")
    grid = variables[data[0]].dims
    columns = [key for key in data if variables[key].ndim and set(variables[key].dims) <= set(grid)]

    side, room = [], _SIDE_BYTES
    for key in sorted(variables.keys() - columns, key=lambda key: (variables[key].size, key)):
        size = 0 if key in grid else variables[key].size * max(4, variables[key].dtype.itemsize)
        if size <= room:
            side.append(key)
            room -= size
        elif key in bounds:
            warnings.warn(
                f"The bounds {key!r} are too large to keep. Store them apart.", stacklevel=3
            )
        else:
            raise ValueError(
                f"{key!r} lies along {variables[key].dims}, not on the grid {grid}."
                " Store the variables of each grid as an array, as in data[['name']]."
            )
    return columns, side


def _prepared(dataset: xr.Dataset, key: str) -> xr.Variable:
    """A variable whose attributes say what xarray knows of it, and whose type Zarr has."""
    variable = dataset.variables[key].to_base_variable()
    variable.attrs = {
        **{k: variable.encoding[k] for k in ("bounds", "grid_mapping") if k in variable.encoding},
        **variable.attrs,
    }
    others = [str(other) for other in dataset.coords if other not in dataset.dims]
    if key in dataset.data_vars and others:
        variable.attrs["coordinates"] = " ".join(others)
    kind = variable.dtype.kind
    first = (
        variable[(0,) * variable.ndim].to_numpy().item() if kind == "O" and variable.size else ""
    )
    if kind == "m" or hasattr(first, "calendar"):
        units = {k: variable.encoding[k] for k in ("units", "calendar") if k in variable.encoding}
        loaded = xr.Variable(variable.dims, variable.to_numpy(), variable.attrs, units)
        return xr.conventions.encode_cf_variable(loaded, name=key)
    if kind not in "biufMUSO":
        raise ValueError(f"Spark cannot hold {key!r} of type {variable.dtype}. Convert it first.")
    return variable


def _chunks(variable: xr.Variable) -> list[int]:
    """The source's own chunks, joined or halved to a size that is cheap to hold and to send."""
    own = {
        **variable.encoding.get("preferred_chunks", {}),
        **{dim: sizes[0] for dim, sizes in variable.chunksizes.items()},
    }
    chunks = [
        max(1, min(size, np.max(own.get(dim, size)).item())) for dim, size in variable.sizes.items()
    ]
    cells = _CHUNK_BYTES // variable.dtype.itemsize
    for axis in range(variable.ndim):
        while chunks[axis] > 1 and math.prod(chunks) > cells:
            chunks[axis] = -(-chunks[axis] // 2)
    for axis in reversed(range(variable.ndim)):
        while chunks[axis] < variable.shape[axis] and 4 * math.prod(chunks) <= cells:
            chunks[axis] = min(2 * chunks[axis], variable.shape[axis])
    return chunks


def _metadata(key: str, variable: xr.Variable, chunks: list[int], side: list[str]) -> list[_File]:
    kind = variable.dtype.kind
    own = _plain(variable.attrs)
    if kind == "M":
        attributes = own | {
            "units": "microseconds since 1970-01-01",
            "calendar": "proleptic_gregorian",
        }
    else:
        # The values are decoded already, so the importer must apply none of their attributes.
        attributes = {k: own[k] for k in _SHOWN if k in own} | {"_ndarray_attributes": own}
    if side:  # The importer keeps the variables that another one names.
        attributes["coordinates"] = " ".join(side)
    array = {
        "zarr_format": 2,
        "shape": variable.shape,
        "chunks": chunks,
        "order": "C",
        "dtype": "|O" if kind in "USO" else "<i8" if kind == "M" else variable.dtype.str,
        "fill_value": "NaN" if kind == "f" else None,
        "filters": [{"id": "vlen-utf8"}] if kind in "USO" else None,
        "compressor": {"id": "zstd"},
    }
    return [
        _json(f"{key}/.zarray", array),
        _json(f"{key}/.zattrs", attributes | {"_ARRAY_DIMENSIONS": variable.dims}),
    ]


def _loader(
    key: str, variable: xr.Variable, chunks: list[int]
) -> tuple[int, Callable[[int], _File]]:
    """How many chunks there are, and what makes the file of each.

    That function uses nothing of this package, so that executors do not need it.
    """
    counts = [-(-size // chunk) for size, chunk in zip(variable.shape, chunks, strict=True)]

    def text(value: object) -> bytes:
        if value is None or (isinstance(value, float) and math.isnan(value)):
            value = ""
        if not isinstance(value, str | bytes):
            raise ValueError(f"{key!r} holds {value!r}, which is no text. Convert it first.")
        content = value.encode() if isinstance(value, str) else value
        return len(content).to_bytes(4, "little") + content

    def load(number: int) -> tuple[str, bytes]:
        index = np.unravel_index(number, counts) if counts else ()
        box = tuple(slice(i * n, (i + 1) * n) for i, n in zip(index, chunks, strict=True))
        values = variable[box].compute(scheduler="synchronous").to_numpy()
        if list(values.shape) != chunks:
            values = np.pad(
                values, [(0, n - m) for n, m in zip(chunks, values.shape, strict=True)], "edge"
            )
        if values.dtype.kind in "USO":
            content = values.size.to_bytes(4, "little") + b"".join(map(text, values.flat))
        elif values.dtype.kind == "M":
            micros = values.astype("M8[us]")
            if np.any((micros != values) & ~np.isnat(values)):
                raise ValueError(
                    f"{key!r} has times finer than Spark's. Round them: .dt.round('us')."
                )
            content = micros.astype("<i8").tobytes()
        else:
            content = values.astype(variable.dtype, copy=False).tobytes()
        name = f"{key}/{'.'.join(map(str, index)) or 0}"
        return name, pa.Codec("zstd", 1).compress(content, asbytes=True)

    return math.prod(counts), load


def _travels(variable: xr.Variable) -> bool:
    """Whether the variable is a recipe for its values, which an executor can follow."""
    buffers: list[pickle.PickleBuffer] = []
    dumps: Any = cloudpickle.dumps
    try:
        size = len(dumps(variable, protocol=5, buffer_callback=buffers.append))
    except (pickle.PicklingError, TypeError, RuntimeError, PySparkException):
        return False
    return size + sum(memoryview(buffer).nbytes for buffer in buffers) <= _CHUNK_BYTES


def _on_executors(spark: SparkSession, count: int, load: Callable[[int], _File]) -> DataFrame:
    def files(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            for number in batch["id"].to_pylist():
                name, content = load(number)
                yield pa.record_batch([pa.array([name]), pa.array([content])], ["name", "content"])

    return spark.range(count).mapInArrow(files, _FILES)


def _plain(attributes: dict[Any, Any]) -> dict[str, Any]:
    return {str(key): value for key, value in attributes.items()}


def _json(name: str, value: object) -> _File:
    def spelled(other: object) -> object:
        if isinstance(other, np.ndarray | np.generic) and other.dtype.kind not in "mM":
            return other.tolist()
        return other.decode(errors="replace") if isinstance(other, bytes) else str(other)

    return name, json.dumps(value, default=spelled).encode()
