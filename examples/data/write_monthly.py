"""Writes monthly.nc: four years of sea temperature on an invented planet, with a warm event."""

from pathlib import Path

import numpy as np
import xarray as xr

time = xr.date_range("2021-01-01", periods=48, freq="MS")
lat, lon = np.arange(-68.75, 70, 2.5), np.arange(-178.75, 180, 2.5)
north, east = np.meshgrid(np.radians(lat), np.radians(lon), indexing="ij")
globe = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], -1)
random = np.random.default_rng(5)


def terrain(finest: float) -> np.ndarray:
    waves = np.geomspace(1.2, finest, 120)
    heights = sum(
        np.sin(k * globe @ random.normal(size=3) + random.uniform(0, 7)) / k for k in waves
    )
    return np.asarray(heights)


land = terrain(30) > 2.6
month = np.arange(48)[:, None, None]
season = -4 * np.cos(2 * np.pi * month / 12) * np.sin(2 * north)
weather = np.stack([0.2 * (terrain(9) - terrain(9)) for _ in time])
weather -= weather.mean(axis=(1, 2), keepdims=True)
event = 5 * np.exp(-((north / 0.16) ** 2) - ((east - 0.9) / 0.7) ** 2 - ((month - 47) / 5) ** 2)
sst = 29 * np.cos(north) ** 2 + season + weather + event

xr.Dataset(
    {"sst": (("time", "lat", "lon"), np.where(land, np.nan, sst), {"units": "degree_C"})},
    {
        "time": time,
        "lat": ("lat", lat, {"long_name": "Latitude", "units": "degrees_north"}),
        "lon": ("lon", lon, {"long_name": "Longitude", "units": "degrees_east"}),
    },
    {"title": "Generated sea temperature"},
).to_netcdf(
    Path(__file__).with_name("monthly.nc"),
    encoding={"sst": {"dtype": "i2", "scale_factor": 0.1, "_FillValue": -9999, "zlib": True}},
)
