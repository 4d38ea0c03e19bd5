"""Writes the benchmarks' cube: daily weather on a global grid, in full-precision float32.

    python turbulence.py cube.zarr [--steps 1460] [--seed 17] [--no-wind]

`t` is a latitude profile, a seasonal cycle and turbulence; `u` and `v` are jets and the
divergence-free wind of a second turbulent field. The turbulence has the atmosphere's spectrum,
k^-3 turning to k^-5/3 below 500 km. It drifts eastward, and small eddies fade sooner than large.
"""

import argparse
from collections.abc import Iterator

import numpy as np
import numpy.typing as npt
import xarray as xr
from zarr.codecs import BloscCodec

Field = npt.NDArray[np.float64]

LAT = np.linspace(-89.25, 89.25, 120)
LON = np.arange(240) * 1.5
STEPS_A_CHUNK = 73  # whole maps, 8 MB a chunk
ATTRS = {
    "t": {"units": "K", "standard_name": "air_temperature"},
    "u": {"units": "m s-1", "standard_name": "eastward_wind"},
    "v": {"units": "m s-1", "standard_name": "northward_wind"},
}

# Wavenumbers, in waves around a great circle.
KY = 2 * np.fft.fftfreq(len(LAT), 1 / len(LAT))[:, None]
KX = np.fft.rfftfreq(len(LON), 1 / len(LON))[None, :]
K = np.maximum(np.hypot(KY, KX), 1)


def spectra(random: np.random.Generator) -> Iterator[npt.NDArray[np.complex128]]:
    """Yields, day by day, the Fourier coefficients of a field of unit variance."""
    energy = (K**2 + 6**2) ** -1.5 * (1 + (K / 80) ** (4 / 3))
    amplitude = np.sqrt(energy / K)
    amplitude[0, 0] = 0
    amplitude *= len(LAT) * len(LON) / np.sqrt(4 * np.sum(amplitude**2))
    memory = np.exp(-((K / 6) ** (2 / 3)) / 5)  # five days at wavenumber 6
    drift = np.exp(-1j * KX * np.radians(7.0))

    def noise() -> npt.NDArray[np.complex128]:
        real, imaginary = random.standard_normal((2, *K.shape))
        return np.asarray(amplitude * (real + 1j * imaginary), np.complex128)

    state = noise()
    while True:
        yield state
        state = memory * drift * state + np.sqrt(1 - memory**2) * noise()


def days(seed: int, windy: bool) -> Iterator[dict[str, Field]]:
    """Yields the maps of each day. A longer run begins with the days of a shorter one."""
    heat, flow = (spectra(random) for random in np.random.default_rng(seed).spawn(2))
    lat = np.radians(LAT)[:, None]
    storms = 0.35 + 0.65 * np.sin(2 * lat) ** 2
    for day, warmth in enumerate(heat):
        summer = -np.cos(2 * np.pi * (day - 15) / 365.25) * np.sin(lat)
        maps = {"t": 300 - 45 * np.sin(lat) ** 2 + 14 * summer + 5 * storms * np.fft.irfft2(warmth)}
        if windy:
            wind = next(flow)
            jets = 14 * np.sin(2 * lat) ** 2 * (1 - 0.4 * summer) - 4 * np.cos(lat) ** 8
            maps["u"] = jets + 11 * storms * np.fft.irfft2(-1j * KY / K * wind)
            maps["v"] = 11 * storms * np.fft.irfft2(1j * KX / K * wind)
        yield maps


def blocks(steps: int, seed: int, names: list[str]) -> Iterator[xr.Dataset]:
    """Yields the cube a chunk of time at a time."""
    maps = days(seed, windy="u" in names)
    for start in range(0, steps, STEPS_A_CHUNK):
        count = min(STEPS_A_CHUNK, steps - start)
        values = {name: np.empty((count, len(LAT), len(LON)), np.float32) for name in names}
        for step in range(count):
            for name, field in next(maps).items():
                values[name][step] = field
        time = np.datetime64("2020-01-01", "ns") + np.arange(start, start + count, dtype="m8[D]")
        yield xr.Dataset(
            {name: (("time", "lat", "lon"), values[name], ATTRS[name]) for name in names},
            coords={
                "time": time,
                "lat": ("lat", LAT, {"units": "degrees_north"}),
                "lon": ("lon", LON, {"units": "degrees_east"}),
            },
        )


def write(path: str, steps: int, seed: int, names: list[str]) -> None:
    """Writes the cube as Zarr, holding one chunk of each variable in memory."""
    stored = {
        "chunks": (STEPS_A_CHUNK, len(LAT), len(LON)),
        "compressors": [BloscCodec(cname="zstd", clevel=3, shuffle="shuffle")],
    }
    encoding = {name: stored for name in names}
    encoding["time"] = {"units": "days since 2020-01-01", "dtype": "int32", "chunks": (steps,)}
    for index, block in enumerate(blocks(steps, seed, names)):
        if index == 0:
            block.to_zarr(path, mode="w", encoding=encoding, consolidated=False)
        else:
            block.to_zarr(path, append_dim="time", consolidated=False)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Writes daily turbulence on a global grid.")
    parser.add_argument("path", help="the Zarr store to write")
    parser.add_argument("--steps", type=int, default=1460, help="how many days")
    parser.add_argument("--seed", type=int, default=17)
    parser.add_argument("--no-wind", action="store_true", help="write only the temperature")
    arguments = parser.parse_args()
    write(arguments.path, arguments.steps, arguments.seed, ["t"] if arguments.no_wind else [*ATTRS])
