"""Datasets with what real ones have: gaps, falling axes, calendars and variables off the grid."""

import numpy as np
import pandas as pd
import xarray as xr


def weather(calendar="standard", start="2001-02-25", steps=9):
    random = np.random.default_rng(7)
    time = xr.date_range(start, periods=steps, calendar=calendar, use_cftime=calendar != "standard")
    lat = np.array([40.1, 30.1, 20.1, 10.1, 0.1], "f4")
    grid = ("time", "lat", "lon")
    temp = random.normal(280, 5, (steps, 5, 7)).astype("f4")
    temp[:, 1, 2] = np.nan
    return xr.Dataset(
        {
            "temp": (grid, temp, {"units": "K", "comment": "2 m °", "flag_values": [1, 2]}),
            "count": (grid, random.integers(-9, 9, temp.shape, "i2")),
            "turned": (("lon", "time", "lat"), random.random((7, steps, 5))),
            "land": (("lat", "lon"), random.random((5, 7)) < 0.5),
            "station": ("lon", np.array(list("abcdefé"), object)),
            "seen": ("lat", pd.to_datetime(["1999-01-01", None, *["2020-05-06"] * 3])),
            "lat_bnds": (("lat", "nv"), np.stack([lat + 5, lat - 5], 1)),
        },
        {
            "time": ("time", time, {"axis": "T"}),
            "lat": ("lat", lat, {"units": "degrees_north", "bounds": "lat_bnds"}),
            "lon": np.arange(7) * 2.5,
            "height": ((), 2.0, {"units": "m"}),
            "area": (("lat", "lon"), random.random((5, 7))),
        },
        {"title": "Made up", "version": 3, "scale": 0.1, "keywords": ["a", "b"]},
    )
