"""Seeded instance families, as arrays that both vassign and the peers are given."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

SPARSE_DEGREE = 16
DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
WPI = DATA / "wpi"


@dataclass(frozen=True)
class Instance:
    """Allowed pairs, sorted by worker and then job.  Keys count from 0."""

    workers: Array
    jobs: Array
    costs: Array  # one row for each cost, one column for each pair
    job_capacity: Array | None = None

    @property
    def n_workers(self) -> int:
        return int(self.workers.max()) + 1

    @property
    def n_jobs(self) -> int:
        return int(self.jobs.max()) + 1

    @property
    def n_pairs(self) -> int:
        return len(self.workers)

    def first_cost(self) -> "Instance":
        return replace(self, costs=self.costs[:1])


# Arguments: n, the number of costs, the seed.
Family = Callable[[int, int, int], Instance]


def dense(costs: Array) -> Instance:
    """Every pair of a stack of cost matrices."""
    k, n_workers, n_jobs = costs.shape
    workers = np.repeat(np.arange(n_workers, dtype=np.int32), n_jobs)
    jobs = np.tile(np.arange(n_jobs, dtype=np.int32), n_workers)
    return Instance(workers, jobs, costs.reshape(k, -1))


def draw(rng: np.random.Generator, shape: tuple[int, ...], top: int = 1000) -> Array:
    return rng.integers(1, top, shape, dtype=np.int32, endpoint=True)


def distances(workers: Array, jobs: Array) -> Instance:
    """Rounded distances between points of the unit square, in thousandths."""
    across, up = (
        w[:, :, None] - j[:, None, :] for w, j in zip(workers, jobs, strict=True)
    )
    return dense(np.rint(1000 * np.hypot(across, up)).astype(np.int32))


def uniform(n: int, k: int, seed: int, top: int = 1000) -> Instance:
    return dense(draw(np.random.default_rng(seed), (k, n, n), top))


def reals(n: int, k: int, seed: int) -> Instance:
    return dense(np.random.default_rng(seed).uniform(1, 1000, (k, n, n)))


def tall(n_workers: int, n_jobs: int, k: int, seed: int) -> Instance:
    return dense(draw(np.random.default_rng(seed), (k, n_workers, n_jobs)))


def geometric(n: int, k: int, seed: int) -> Instance:
    workers, jobs = np.random.default_rng(seed).random((2, 2, k, n))
    return distances(workers, jobs)


def symmetric(n: int, k: int, seed: int) -> Instance:
    points = np.random.default_rng(seed).random((2, k, n))
    full = distances(points, points)
    apart = full.workers != full.jobs
    return Instance(full.workers[apart], full.jobs[apart], full.costs[:, apart])


def opposed(n: int, k: int, seed: int, top: int = 1000) -> Instance:
    assert k == 2
    rng = np.random.default_rng(seed)
    first = draw(rng, (n, n), top)
    noise = rng.integers(0, top // 5, (n, n), dtype=np.int32, endpoint=True)
    return dense(np.stack([first, top + 1 - first + noise]))


def product(n: int) -> Instance:
    factors = np.arange(1, n + 1, dtype=np.int32)
    return dense(np.outer(factors, factors)[None])


def sparse(n: int, k: int, seed: int) -> Instance:
    rng = np.random.default_rng(seed)
    others = SPARSE_DEGREE - 1
    # Sorted draws plus 1, 2, 3 ... are distinct steps in 1 .. n - 1; step 0 is (i, i).
    steps = np.sort(rng.integers(0, n - others, (n, others))) + np.arange(1, others + 1)
    steps = np.pad(steps, ((0, 0), (1, 0)))
    jobs = np.sort((np.arange(n)[:, None] + steps) % n).astype(np.int32).ravel()
    workers = np.repeat(np.arange(n, dtype=np.int32), SPARSE_DEGREE)
    return Instance(workers, jobs, draw(rng, (k, len(jobs))))


def wpi() -> Instance:
    """The student allocation in WPI, which is not part of this repository."""

    def read(suffix: str) -> Array:
        path = WPI / f"IQP2019-2020{suffix}.csv.gz"
        return np.loadtxt(path, dtype=np.int32, delimiter=",", skiprows=1).T

    pairs, (jobs, capacity) = read(""), read(".cap")
    return Instance(pairs[0] - 1, pairs[1] - 1, pairs[2:], capacity[np.argsort(jobs)])
