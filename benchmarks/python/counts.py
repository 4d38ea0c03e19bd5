"""Writes single-cell counts as .h5ad, and times SciPy on every gene's mean and variance."""

import time

import anndata
import numpy as np
import scipy.sparse

from serve import serve

GENES = 20_000
CELLS_AT_ONCE = 500
MEDIAN_COUNTS = 6000


def write(path: str, cells: str) -> list[int]:
    """Poisson counts with log-normal levels of genes and depths of cells. Gives how many."""
    random = np.random.default_rng(17)
    levels = random.lognormal(0, 2.2, GENES)
    blocks = []
    for _ in range(int(cells) // CELLS_AT_ONCE):
        depths = MEDIAN_COUNTS * random.lognormal(0, 0.4, CELLS_AT_ONCE)
        totals = random.poisson(depths.sum() * levels / levels.sum())
        genes = np.repeat(np.arange(GENES, dtype=np.int32), totals)
        bounds = np.cumsum(depths) / depths.sum()
        owners = np.searchsorted(bounds[:-1], random.random(len(genes))).astype(np.int32)
        ones = np.ones(len(genes), np.float32)
        blocks.append(scipy.sparse.csr_matrix((ones, (owners, genes)), (CELLS_AT_ONCE, GENES)))
    matrix = scipy.sparse.vstack(blocks, "csr")
    anndata.AnnData(matrix).write_h5ad(path)
    return [matrix.nnz]


def moments(path: str) -> tuple[float, float, float]:
    """The milliseconds from the file to the moments, then the sums of means and of variances."""
    start = time.perf_counter()
    matrix = anndata.read_h5ad(path).X
    cells = matrix.shape[0]
    ones = np.ones(cells, matrix.dtype)
    mean = (ones @ matrix).astype(np.float64) / cells
    np.square(matrix.data, out=matrix.data)
    variance = ((ones @ matrix) / cells - mean**2) * cells / (cells - 1)
    return (time.perf_counter() - start) * 1000, mean.sum(), variance.sum()


if __name__ == "__main__":
    serve({"write": write, "moments": moments})
