"""Times xarray as it rewrites a Zarr store with other chunks. Usage: rewrite.py THREADS."""

import sys
import time

import xarray as xr
from zarr.codecs import BloscCodec

from serve import serve


def rewrite(source: str, target: str, *chunks: str) -> list[float]:
    """Returns the milliseconds. The compression is that of an export."""
    start = time.perf_counter()
    cube = xr.open_zarr(source, consolidated=False).drop_encoding()
    packed = {"compressors": [BloscCodec(cname="zstd", clevel=1, shuffle="shuffle")]}
    rechunked = cube.chunk(dict(zip(("time", "lat", "lon"), map(int, chunks), strict=True)))
    writing = rechunked.to_zarr(
        target, encoding=dict.fromkeys(cube.data_vars, packed), consolidated=False, compute=False
    )
    writing.compute(scheduler="threads", num_workers=int(sys.argv[1]))
    return [1000 * (time.perf_counter() - start)]


def differences(left: str, right: str) -> list[int]:
    """Returns 0 if xarray finds two stores identical, and otherwise 1."""
    one, other = (xr.open_zarr(path, consolidated=False) for path in (left, right))
    return [int(not one.identical(other))]


if __name__ == "__main__":
    serve({"rewrite": rewrite, "differences": differences})
