"""Two tables of points, beside solvers that take the matrix of their distances."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from suite import shapes, units
from suite.bench import Bench, require
from suite.instances import Array
from suite.timing import timed

DOTMARK = shapes.FOLDER.parent / "data" / "dotmark"
LARGEST_MATRIX = 5000  # points a side, that POT is given
STRATA = 10


@dataclass(frozen=True)
class Clouds:
    points: tuple[Array, Array]
    metric: str = "euclidean"
    masses: tuple[Array, Array] | None = None
    ceiling: float | None = None  # with one, there are strata too
    options: str = ""


def matrix(clouds: Clouds, rows: slice = slice(None)) -> Array:
    from scipy.spatial.distance import cdist

    metric = clouds.metric.replace("squared", "sqeuclidean")
    return np.asarray(cdist(clouds.points[0][rows], clouds.points[1][rows], metric))


def pot(clouds: Clouds) -> float:
    import ot

    masses = clouds.masses or [np.ones(len(side)) for side in clouds.points]
    return float(ot.emd2(*masses, matrix(clouds), numItermax=10**9))


def scipy(clouds: Clouds) -> float:
    """Each stratum is solved by itself, and a pair beyond the ceiling is very dear."""
    from scipy.optimize import linear_sum_assignment

    n_strata, total, dear = STRATA if clouds.ceiling else 1, 0.0, 1e5
    for stratum in range(n_strata):
        costs = matrix(clouds, slice(stratum, None, n_strata))
        if clouds.ceiling:
            costs[costs >= clouds.ceiling] = dear
        chosen = costs[linear_sum_assignment(costs)]
        total += chosen[chosen < dear].sum()
    return total


def store(bench: Bench, clouds: Clouds) -> None:
    for side, points in enumerate(clouds.points):
        axes = {f"x{k}": column for k, column in enumerate(points.T)}
        masses = clouds.masses[side] if clouds.masses else np.ones(len(points))
        bench.database.store(
            "axes", {"id": np.arange(len(points)), "mass": masses, **axes}
        )
        bench.database.derive(
            "ab"[side], f"SELECT id, mass, ARRAY[{', '.join(axes)}] AS at FROM axes"
        )


def query(clouds: Clouds) -> str:
    distance = f"vassign_distance(a.at, b.at, '{clouds.metric}')"
    source = f"SELECT a.id AS worker, b.id AS job, {distance} AS cost FROM a, b"
    function, options = "vassign_solve", clouds.options
    if clouds.ceiling:
        source += f" WHERE mod(a.id, {STRATA}) = mod(b.id, {STRATA})"
        source += f" AND {distance} < {clouds.ceiling}"
        options += ", allow_partial => true"
    if clouds.masses:
        function = "vassign_transport"
        options += ", worker_capacity => 'SELECT id, mass FROM a'"
        options += ", job_capacity => 'SELECT id, mass FROM b'"
    return f"SELECT min(objective), min(status) FROM {function}($${source}$${options})"


def race(
    bench: Bench, work: str, clouds: Clouds, peer: Callable[[Clouds], float] | None = None
) -> None:
    store(bench, clouds)
    is_small = clouds.points[0].size <= 2 * 20_000
    with bench.database.configured(
        {"vassign.max_memory": "100MB" if is_small else "1GB"}
    ):
        reply = bench.database.best(query(clouds))
    require(reply.row[1] == "optimal", f"{work}: no proof")
    row = {"Work": work, "vassign": units.seconds(reply.seconds), "Peer": "", "Ratio": ""}
    if peer and bench.options.peers:
        optimum, seconds = timed(partial(peer, clouds))
        require(math.isclose(optimum, reply.row[0], rel_tol=1e-9), f"{work}: {optimum}")
        row["Peer"] = f"{'POT' if peer is pot else 'SciPy'} {units.seconds(seconds)}"
        row["Ratio"] = units.number(seconds / reply.seconds)
    bench.tabulate("points", row)


def planes(count: int) -> dict[str, tuple[Array, Array]]:
    random = np.random.default_rng(1)
    first, second = random.uniform(size=(2, count, 2))
    centres = random.uniform(size=(20, 2))

    def clustered() -> Array:
        homes = random.choice(centres, count, p=random.dirichlet([5] * len(centres)))
        return np.asarray(homes + random.normal(0, 0.02, (count, 2)))

    return {
        "uniform": (first, second),
        "clustered": (clustered(), clustered()),
        "shifted": (first, second + np.array([0.5, 0])),
    }


def pictures(bench: Bench) -> None:
    for name in bench.sizes(("ClassicImages", "Shapes", "WhiteNoise")):
        first, second = (
            np.loadtxt(DOTMARK / f"{name}64_100{n}.csv.gz", delimiter=",", skiprows=1)
            for n in (1, 2)
        )
        masses = (first[:, 2].copy(), second[:, 2].copy())
        clouds = Clouds((first[:, :2], second[:, :2]), "squared", masses)
        race(bench, f"DOTmark {name}, 64 by 64", clouds, pot)


def run(bench: Bench) -> None:
    for count, n_kinds in bench.sizes(((5000, 3), (20_000, 2), (100_000, 1))):
        for kind, points in list(planes(count).items())[:n_kinds]:
            peer = pot if count <= LARGEST_MATRIX else None
            race(bench, f"{units.count(count)} a side, {kind}", Clouds(points), peer)
    if DOTMARK.exists():
        pictures(bench)
    if bench.options.quick:
        return
    random = np.random.default_rng(1)
    customers, depots = planes(200_000)["clustered"][0], random.uniform(size=(300, 2))
    places = (customers * (10, 15) + (45, 0), depots * (10, 15) + (45, 0))
    clouds = Clouds(places, "great_circle", options=", job_capacity => '700'")
    race(bench, "200,000 customers, 300 depots", clouds)
    people = (random.normal(0.2, 1, (5000, 8)), random.normal(0, 1, (20_000, 8)))
    race(
        bench, "5,000 by 20,000 in 8 dimensions, strata", Clouds(people, ceiling=2), scipy
    )
    first, second = random.normal(size=(2, 5000, 384))
    race(bench, "5,000 a side in 384, `cosine`", Clouds((first, second), "cosine"), scipy)
