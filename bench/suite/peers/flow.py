"""Solvers of minimum-cost flows.  Each library is imported in the child that runs it."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from suite.cases import Case
from suite.instances import Array
from suite.peers.runner import Outcome, Peer
from suite.timing import timed

LEMON_LIBRARY = Path(__file__).resolve().parents[2] / "build" / "lemon.so"


@dataclass(frozen=True)
class Network:
    supplies: Array
    tails: Array
    heads: Array
    capacities: Array
    costs: Array


def optimum(seconds: float, total: float) -> Outcome:
    return Outcome(seconds, True, float(total), float(total))


def network(case: Case) -> Network:
    """Jobs are full.  A least is a supply, and a job's seniors have their own node."""
    pairs = case.instance
    m, n = pairs.n_workers, pairs.n_jobs
    least, most = case.worker_range
    demand = case.job_range[1]
    room = (
        np.minimum(most[pairs.workers], demand[pairs.jobs]) if case.has_quantities else 1
    )
    supplies = [least, -demand, np.array([demand.sum() - least.sum()])]
    heads = m + pairs.jobs
    arcs: list[tuple[Array | int, ...]] = [(m + n, np.arange(m), most - least, 0)]
    if case.is_senior is not None:
        heads = heads + (n + 1) * case.is_senior[pairs.workers]
        supplies[1] = 1 - demand
        supplies.append(np.full(n, -1))
        arcs.append((m + n + 1 + np.arange(n), m + np.arange(n), demand - 1, 0))
    arcs.append((pairs.workers, heads, room, pairs.costs[0]))
    columns = np.concatenate([np.broadcast_arrays(*group) for group in arcs], axis=1)
    return Network(np.concatenate(supplies), *columns)


def or_tools(case: Case, _limit: float) -> Callable[[], Outcome]:
    from ortools.graph.python import min_cost_flow

    net, solver = network(case), min_cost_flow.SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(
        net.tails, net.heads, net.capacities, net.costs
    )
    solver.set_nodes_supplies(np.arange(len(net.supplies)), net.supplies)

    def solve() -> Outcome:
        _, seconds = timed(solver.solve)
        return optimum(seconds, solver.optimal_cost())

    return solve


def lemon(case: Case, _limit: float) -> Callable[[], Outcome]:
    net, run = network(case), ctypes.CDLL(str(LEMON_LIBRARY)).lemon_solve
    run.restype = ctypes.c_int64
    columns = net.supplies, net.tails, net.heads, net.capacities, net.costs
    arrays = [np.ascontiguousarray(column, dtype=np.int32).ctypes for column in columns]

    def solve() -> Outcome:
        seconds = ctypes.c_double()
        total = run(len(net.supplies), len(net.tails), *arrays, ctypes.byref(seconds))
        return optimum(seconds.value, total)

    return solve


def pot(case: Case, _limit: float) -> Callable[[], Outcome]:
    import ot

    matrix = (
        case.instance.costs[0].reshape(case.instance.n_workers, -1).astype(np.float64)
    )
    supply, demand = (
        ends[1].astype(np.float64) for ends in (case.worker_range, case.job_range)
    )

    def solve() -> Outcome:
        plan, seconds = timed(lambda: ot.emd(supply, demand, matrix, numItermax=10**9))
        return optimum(seconds, (np.rint(plan) * matrix).sum())

    return solve


NETWORKS: dict[str, Peer[Case]] = {"LEMON": lemon, "OR-Tools": or_tools}
TRANSPORTS: dict[str, Peer[Case]] = {"POT": pot, **NETWORKS}
