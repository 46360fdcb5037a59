"""Solvers of the square assignment problem with one whole cost.

None has a time limit of its own; the runner ends them.
"""

from collections.abc import Callable

import lap
import numpy as np
from scipy import optimize, sparse
from scipy.sparse import csgraph

from suite.cases import Case
from suite.instances import Array, Instance
from suite.peers import flow
from suite.peers.flow import optimum
from suite.peers.runner import Outcome, Peer
from suite.timing import timed


def _timing(
    matrix: Array | sparse.csr_array, jobs: Callable[[], Array]
) -> Callable[[], Outcome]:
    """Times a function that returns each worker's job, and then adds up their costs."""

    def solve() -> Outcome:
        chosen, seconds = timed(jobs)
        return optimum(seconds, matrix[np.arange(len(chosen)), chosen].sum())

    return solve


def _dense(instance: Instance) -> Array:
    return np.array(instance.costs[0], dtype=np.float64).reshape(instance.n_workers, -1)


def _sparse(instance: Instance) -> sparse.csr_array:
    entries = instance.costs[0], (instance.workers, instance.jobs)
    return sparse.csr_array(entries, dtype=np.float64)


def lapjv(instance: Instance, _limit: float) -> Callable[[], Outcome]:
    matrix = _dense(instance)
    return _timing(matrix, lambda: lap.lapjv(matrix, return_cost=False)[0])


def scipy_dense(instance: Instance, _limit: float) -> Callable[[], Outcome]:
    matrix = _dense(instance)
    return _timing(matrix, lambda: optimize.linear_sum_assignment(matrix)[1])


def lapmod(instance: Instance, _limit: float) -> Callable[[], Outcome]:
    matrix = _sparse(instance)
    arguments = matrix.shape[0], matrix.data, matrix.indptr, matrix.indices
    return _timing(matrix, lambda: lap.lapmod(*arguments, return_cost=False)[0])


def scipy_sparse(instance: Instance, _limit: float) -> Callable[[], Outcome]:
    matrix = _sparse(instance)
    return _timing(matrix, lambda: csgraph.min_weight_full_bipartite_matching(matrix)[1])


def or_tools(instance: Instance, _limit: float) -> Callable[[], Outcome]:
    # Imported here for the reason that mip.py gives.
    from ortools.graph.python import linear_sum_assignment

    solver = linear_sum_assignment.SimpleLinearSumAssignment()
    solver.add_arcs_with_cost(instance.workers, instance.jobs, instance.costs[0])

    def solve() -> Outcome:
        _, seconds = timed(solver.solve)
        return optimum(seconds, solver.optimal_cost())

    return solve


def lemon(instance: Instance, limit: float) -> Callable[[], Outcome]:
    return flow.lemon(Case(instance), limit)


# The likeliest winner comes first, so that its time caps the others.
DENSE: dict[str, Peer[Instance]] = {"lapjv": lapjv, "SciPy": scipy_dense}
SPARSE: dict[str, Peer[Instance]] = {
    "OR-Tools": or_tools,
    "LEMON": lemon,
    "SciPy": scipy_sparse,
    "lapmod": lapmod,
}
