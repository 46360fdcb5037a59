"""Seeded families whose problems need options: ranges, limits, groups, signed errors."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from suite.database import Database, Summary
from suite.instances import DATA, Array, Instance, dense, distances, draw

Range = tuple[Array, Array]  # the least and the most of each key


@dataclass(frozen=True)
class Case:
    """The options are for vassign.  The fields after the tables tell a peer the same."""

    instance: Instance
    options: str = ""
    columns: Mapping[str, Array] = field(default_factory=dict)  # beside the costs
    tables: Mapping[str, Mapping[str, Array]] = field(default_factory=dict)
    workers: Range | None = None  # None if each is used once
    jobs: Range | None = None
    has_quantities: bool = False
    is_senior: Array | None = None  # by worker; each job needs one
    size_limits: Array | None = None  # by worker, on the column "size"
    totals_by: Array | None = None  # each pair's group
    is_absolute: bool = False

    @property
    def worker_range(self) -> Range:
        return self.workers or _each(self.instance.n_workers, 1, 1)

    @property
    def job_range(self) -> Range:
        return self.jobs or _each(self.instance.n_jobs, 1, 1)

    def solve(self, database: Database, more: str = "") -> Summary:
        """Once it is loaded."""
        options = ", ".join(filter(None, (self.options, more)))
        if self.has_quantities:
            return database.beyond_reading(
                f"vassign_transport('costs', {options})", "min(bound)"
            )
        return database.solve(options)

    def load(self, database: Database) -> None:
        database.load(self.instance, self.columns)
        for name, columns in self.tables.items():
            database.store(name, columns)


def _each(count: int, least: int, most: int) -> Range:
    return np.full(count, least), np.full(count, most)


def _by_key(name: str, column: str, values: Array) -> dict[str, Array]:
    return {name: np.arange(len(values)) + 1, column: values}


def _plane(n_workers: int, n_jobs: int, k: int, seed: int) -> Instance:
    rng = np.random.default_rng(seed)
    return distances(rng.random((2, k, n_workers)), rng.random((2, k, n_jobs)))


def reviewers(n: int, seed: int, seniors: bool = False, by_paper: bool = False) -> Case:
    instance = _plane(n, 2 * n, 1, seed)
    is_senior = np.arange(n) < n // 4
    options = "worker_capacity => '4..8', job_capacity => '3'"
    if seniors:
        limit = f"SELECT generate_series(1, {2 * n}) AS job, 1 AS senior, 1 AS at_least"
        options += f", limits => ARRAY['{limit}']"
    return Case(
        instance,
        options + ", totals_by => '{job}'" * by_paper,
        {"senior": is_senior[instance.workers]} if seniors else {},
        workers=_each(n, 4, 8),
        jobs=_each(2 * n, 3, 3),
        is_senior=is_senior if seniors else None,
        totals_by=instance.jobs if by_paper else None,
    )


def depots(n: int, k: int, seed: int) -> Case:
    rng = np.random.default_rng([seed, 1])
    supply = draw(rng, (n,), 1_000_000)
    demand = rng.permutation(supply)
    moved = rng.integers(0, np.minimum(demand[::2], 1_000_001 - demand[1::2]))
    demand[::2] -= moved
    demand[1::2] += moved
    return Case(
        _plane(n, n, k, seed),
        "worker_capacity => 'supply', job_capacity => 'demand'",
        tables={
            "supply": _by_key("key", "n", supply),
            "demand": _by_key("key", "n", demand),
        },
        workers=(supply, supply),
        jobs=(demand, demand),
        has_quantities=True,
    )


def twins(n: int, k: int, seed: int) -> Case:
    rng = np.random.default_rng(seed)
    of_kinds = draw(rng, (k, 12, 15))
    return Case(dense(of_kinds[:, rng.integers(0, 12, n)][:, :, rng.integers(0, 15, n)]))


def additive(n: int, k: int, seed: int) -> Case:
    rng = np.random.default_rng(seed)
    return Case(
        dense(draw(rng, (k, n, 1)) + draw(rng, (k, 1, 2 * n))), jobs=_each(2 * n, 0, 1)
    )


def machines(m: int, n: int, seed: int) -> Case:
    instance = dense(draw(np.random.default_rng(seed), (1, m, n), 100))
    options = "worker_capacity => '0..', totals_by => '{worker}'"
    return Case(instance, options, workers=_each(m, 0, n), totals_by=instance.workers)


def identical_machines(m: int, n: int, seed: int) -> Case:
    times = 1000 + draw(np.random.default_rng(seed), (n,), 3000)
    case = machines(m, n, seed)
    return replace(case, instance=dense(np.tile(times, (1, m, 1))))


def _with_sizes(instance: Instance, sizes: Array, limits: Array) -> Case:
    return Case(
        instance,
        "worker_capacity => '0..', limits => '{rooms}'",
        {"size": sizes},
        {"rooms": _by_key("worker", "size_at_most", limits)},
        workers=_each(len(limits), 0, instance.n_jobs),
        size_limits=limits,
    )


def generalized(kind: str, m: int, n: int, seed: int) -> Case:
    """By the recipes of the published types c, d and e."""
    rng = np.random.default_rng(seed)
    if kind == "c":
        sizes, costs = 4 + draw(rng, (m, n), 21), 9 + draw(rng, (m, n), 41)
    elif kind == "d":
        sizes = draw(rng, (m, n), 100)
        costs = 100 - sizes + draw(rng, (m, n), 21)
    else:
        sizes = (1 - 10 * np.log(1 - rng.random((m, n)))).astype(np.int32)
        costs = (1000 / sizes - 10 * rng.random((m, n))).astype(np.int32)
    limits = (0.8 * sizes.sum(axis=1) / m).astype(np.int32)
    if kind == "e":
        limits = np.maximum(limits, sizes.max(axis=1))
    return _with_sizes(dense(costs[None]), sizes.ravel(), limits)


def _read(path: Path) -> Array:
    return np.loadtxt(path, dtype=np.int32, delimiter=",", skiprows=1).T


def published_gap(name: str) -> Case:
    workers, jobs, costs, sizes = _read(DATA / "gap" / f"{name}.csv.gz")
    keys, limits = _read(DATA / "gap" / f"{name}.limits.csv.gz")
    instance = Instance(workers - 1, jobs - 1, costs[None])
    return _with_sizes(instance, sizes, limits[np.argsort(keys)])


def published(name: str) -> Case:
    workers, jobs, *costs = _read(DATA / f"{name}.csv.gz")
    return Case(Instance(workers - 1, jobs - 1, np.stack(costs)))


def _errors(errors: Array) -> Case:
    return Case(dense(errors), "goal => 'absolute'", is_absolute=True)


def signed(n: int, k: int, seed: int) -> Case:
    return _errors(draw(np.random.default_rng(seed), (k, n, n), 2001) - 1001)


def lens(n: int, k: int, seed: int) -> Case:
    parts, positions = draw(np.random.default_rng(seed), (2, k, n), 2001) - 1001
    return _errors(
        np.rint(parts[:, :, None] * positions[:, None, :] / 1000).astype(np.int32)
    )


def rotor(n: int, seed: int) -> Case:
    masses = np.random.default_rng(seed).uniform(95, 105, n)
    angles = 2 * np.pi * np.arange(n) / n
    return _errors(np.stack([np.outer(masses, f(angles)) for f in (np.cos, np.sin)]))
