"""The best assignments of one cost, by Murty's partition over lap.lapjv."""

import heapq
from collections.abc import Callable
from itertools import count

import lap
import numpy as np

from suite.instances import Array, Instance
from suite.peers.flow import optimum
from suite.peers.runner import Outcome
from suite.timing import timed

FORBIDDEN = 1e9

Bans = tuple[tuple[int, int], ...]


def _last_total(matrix: Array, wanted: int) -> float:
    """A part has its first workers fixed, and some pairs banned."""
    n, numbers = len(matrix), count()
    parts: list[tuple[float, int, Array, int, Bans]] = []

    def add(jobs: Array, n_fixed: int, bans: Bans) -> None:
        free = jobs[n_fixed:]
        rest = matrix[n_fixed:, free]
        for worker, job in bans:
            rest[worker - n_fixed, free == job] = FORBIDDEN
        total, chosen, _ = lap.lapjv(rest)
        if total < FORBIDDEN:
            jobs = np.concatenate([jobs[:n_fixed], free[chosen]])
            heapq.heappush(
                parts,
                (matrix[np.arange(n), jobs].sum(), next(numbers), jobs, n_fixed, bans),
            )

    add(np.arange(n), 0, ())
    for _ in range(wanted - 1):
        _, _, jobs, n_fixed, bans = heapq.heappop(parts)
        for worker in range(n_fixed, n - 1):
            kept = bans if worker == n_fixed else ()
            add(jobs, worker, (*kept, (worker, int(jobs[worker]))))
    return parts[0][0]


def ranking(wanted: int, instance: Instance, _limit: float) -> Callable[[], Outcome]:
    """The outcome is the objective of the last rank."""
    matrix = instance.costs[0].reshape(instance.n_workers, -1).astype(np.float64)

    def solve() -> Outcome:
        total, seconds = timed(lambda: _last_total(matrix, wanted))
        return optimum(seconds, total)

    return solve
