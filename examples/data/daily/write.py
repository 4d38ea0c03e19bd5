"""Writes the made-up daily files of examples/sql/daily-archive.sql."""

from pathlib import Path

import numpy as np
import xarray as xr

for day in range(1, 5):
    sst = 18 + day / 2 + np.array([[[0, 0.25], [-2, -1.75]]], dtype="float32")
    if day == 3:
        sst[0, 0, 0] = 99  # A faulty buoy.
    # Each file counts its time from its own midnight, as many services do.
    time = ("time", [0.0], {"units": f"hours since 2024-06-{day:02}"})
    xr.Dataset(
        {"sst": (("time", "lat", "lon"), sst, {"units": "degC"})},
        {"time": time, "lat": [40.0, 45.0], "lon": [-30.0, -25.0]},
    ).to_netcdf(Path(__file__).parent / f"2024-06-{day:02}.nc", format="NETCDF3_CLASSIC")
