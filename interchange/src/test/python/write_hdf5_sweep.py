"""Writes seeded random HDF5 files, and checksums of what h5py reads back from them.

Without arguments it replaces interchange/src/test/resources/hdf5. For a longer sweep:

    python write_hdf5_sweep.py FOLDER FILES SEED
    mvn test -pl interchange -am -Dtest=Hdf5SweepTest -Dhdf5.sweep=FOLDER
"""

import gzip
import json
import shutil
import sys
import zlib
from pathlib import Path

import h5py
import numpy as np
from h5py import h5d, h5f, h5p, h5s, h5t

VERSIONS = ["earliest", "v108", "v110", "v112", "v114", "latest"]
TYPES = ["i1", "u1", "<i2", ">u2", "<i4", ">i4", "<u8", "<f2", "<f4", ">f8", "S5", "O"]


def pick(random, choices):
    return choices[random.integers(len(choices))]


def values(random, dtype, shape):
    numbers = random.integers(1, pick(random, [3, 100]), shape)
    if dtype == "O":
        return np.char.add("é", numbers.astype("U3")).astype(object)
    return numbers.astype(dtype)


def add_attributes(random, owner):
    for number in range(pick(random, [0, 0, 0, 3, 11, 40])):
        size = pick(random, [1, 1, 2, 7, 20, 20, 300, 5000])
        value = pick(random, [np.bytes_("x" * size), "ü" * size, np.arange(size) % 7])
        owner.attrs[f"a{number}"] = value


def add_dataset(random, group, name):
    shape = tuple(int(n) for n in random.integers(1, 13, random.integers(1, 4)))
    dtype = pick(random, TYPES)
    options = {"track_order": bool(random.integers(2))}
    if random.random() < 0.85:
        options["maxshape"] = tuple(pick(random, [n, n, n + 9, 3 * n, None]) for n in shape)
        options["chunks"] = tuple(int(random.integers(1, min(n, 5) + 1)) for n in shape)
        options["compression"] = pick(random, [None, None, "gzip", "lzf"])
        options["shuffle"] = random.random() < 0.3
        options["fletcher32"] = dtype != "O" and random.random() < 0.2
    if dtype not in ("O", "S5") and random.random() < 0.5:
        options["fillvalue"] = 7
    if dtype != "O" and random.random() < 0.2:
        options["dcpl"] = h5p.create(h5p.DATASET_CREATE)
        options["dcpl"].set_alloc_time(h5d.ALLOC_TIME_EARLY)
        if "chunks" not in options:
            options["dcpl"].set_layout(h5d.COMPACT)
    stored = h5py.string_dtype() if dtype == "O" else dtype
    dataset = group.create_dataset(name, shape, stored, **options)
    if "maxshape" in options and random.random() < 0.4:
        dataset.resize([random.integers(1, (n or 15) + 1) for n in options["maxshape"]])
    if random.random() < 0.5:
        dataset[...] = values(random, dtype, dataset.shape)
    for _ in range(random.integers(3)):
        box = tuple(slice(*sorted(random.choice(n + 1, 2, replace=False))) for n in dataset.shape)
        dataset[box] = values(random, dtype, [each.stop - each.start for each in box])
    add_attributes(random, dataset)


def add_large_structures(random, file, scale):
    """Deep trees, paged arrays with unwritten pages, and heaps of several levels."""
    for name, shape, maxshape in (
        ("fixed", (50, 70), (60, 90)),
        ("extensible", (3, 50_000), (4, None)),
        ("tree", (30 * scale, 40), (None, None)),
    ):
        compression = pick(random, [None, "gzip"])
        dataset = file.create_dataset(
            name, shape, "u1", chunks=(1, 1), maxshape=maxshape, compression=compression
        )
        for _ in range(6):
            row, column = random.integers(shape[0]), random.integers(shape[1])
            dataset[row, column : column + 30] = random.integers(1, 200)
        dataset[: 6 * scale, :40] = 5
        dataset[-1, -1] = 9
    for number in range(30 * scale):
        file[f"many/{'温度' * 40}{number}"] = number
    if file.libver[0] != "earliest":
        for number in range(10 * scale):
            file["fixed"].attrs[f"n{number}"] = np.full(400, number)
        file["fixed"].attrs["huge"] = np.arange(20_000) % 3
    file["named_type"] = np.dtype(">i2")
    file.create_dataset("of_named_type", data=[1, 2, 3], dtype=file["named_type"])
    file["soft_link"] = h5py.SoftLink("/nowhere")
    for name, padding in (("spaces", h5t.STR_SPACEPAD), ("terminated", h5t.STR_NULLTERM)):
        text = h5t.C_S1.copy()
        text.set_size(6)
        text.set_strpad(padding)
        raw = np.array([b"ab    ", b"a b\0zz" if name == "terminated" else b" a b  "])
        dataset = h5d.create(file.id, name.encode(), text, h5s.create_simple((2,)))
        dataset.write(h5s.ALL, h5s.ALL, raw, text)


def add_refused(file):
    """Each is named after a word that its refusal must hold."""
    numbers = np.arange(64, dtype="i4")
    group = file.create_group("refused")
    group.create_dataset("scaleoffset", data=numbers, scaleoffset=0)
    group.create_dataset("szip", data=numbers, compression="szip")
    group.create_dataset("external", (4,), "i4", external=[("elsewhere.bin", 0, 16)])
    group["compound"] = np.zeros(2, "i4,f4")
    layout = h5py.VirtualLayout((3,), "i2")
    layout[:] = h5py.VirtualSource(".", "of_named_type", (3,))
    group.create_virtual_dataset("virtual", layout)
    narrow = h5t.STD_I16LE.copy()
    narrow.set_precision(12)
    h5d.create(group.id, b"bits", narrow, h5s.create_simple((2,)))


def create(path, random, version):
    creation = h5p.create(h5p.FILE_CREATE)
    creation.set_userblock(0 if random.random() < 0.8 else 1024)
    creation.set_sizes(*pick(random, [(8, 8), (8, 8), (8, 8), (4, 8)]))
    if random.random() < 0.5:
        creation.set_link_creation_order(h5p.CRT_ORDER_TRACKED | h5p.CRT_ORDER_INDEXED)
    access = h5p.create(h5p.FILE_ACCESS)
    lowest = getattr(h5f, "LIBVER_" + version.upper().replace("V108", "V18"))
    access.set_libver_bounds(lowest, h5f.LIBVER_LATEST)
    return h5py.File(h5f.create(bytes(path), fcpl=creation, fapl=access))


def checksum(array):
    """Of the stored bytes, or of the strings with a line feed after each."""
    if array.dtype.kind in "OS":
        return zlib.crc32(b"".join(text + b"\n" for text in array.ravel().tolist()))
    return zlib.crc32(array.tobytes())


def spelled(value):
    if isinstance(value, bytes | str):
        return value.decode() if isinstance(value, bytes) else value
    return str(value.tolist())


def read_back(path):
    found = {}

    def visit(name, item):
        if isinstance(item, h5py.Dataset) and not name.startswith("refused/"):
            attributes = "".join(f"{key}={spelled(item.attrs[key])};" for key in sorted(item.attrs))
            found[name] = [checksum(item[...]), zlib.crc32(attributes.encode())]

    with h5py.File(path) as file:
        file.visititems(visit)
    return found


def main(folder, files, seed, scale):
    folder.mkdir(parents=True, exist_ok=True)
    expected = {}
    for number in range(files):
        random = np.random.default_rng([seed, number])
        version = VERSIONS[number % len(VERSIONS)]
        path = folder / f"{number}_{version}.h5"
        with create(path, random, version) as file:
            for member in range(12):
                add_dataset(random, file, pick(random, ["", "a/", "a/b/"]) + f"d{member}")
            if number < 4 * len(VERSIONS) and version in ("earliest", "v110", "latest"):
                add_large_structures(random, file, scale)
                add_refused(file)
        found = read_back(path)
        path.with_suffix(".h5.gz").write_bytes(gzip.compress(path.read_bytes(), mtime=0))
        path.unlink()
        expected[path.name + ".gz"] = found
    (folder / "expected.json.gz").write_bytes(gzip.compress(json.dumps(expected).encode(), mtime=0))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), scale=40)
    else:
        resources = Path(__file__).resolve().parents[1] / "resources/hdf5"
        shutil.rmtree(resources, ignore_errors=True)
        main(resources, len(VERSIONS), seed=1, scale=2)
