"""One cost, against the solvers that are made for it."""

from functools import partial

from suite import duel, instances, timing
from suite.bench import PARAMETRIC, Bench, against, check_agree, require
from suite.database import Database
from suite.peers import lap
from suite.peers.runner import Outcome
from suite.results import Measure

DENSE = Measure("solve / LAP", 1)
SPARSE = Measure("solve / LAP", 0.4)
SPARSE_PARAMETRIC = Measure("solve / LAP's one-cost solve", 2)
PGROUTING = Measure("pgRouting / whole call", 100, speedup=True)

# Workers are positive, jobs negative; the source is 0 and the sink n + 1.
NETWORK = """
    SELECT row_number() OVER () AS id, *, 1 AS capacity
    FROM (SELECT worker AS source, -job AS target, c1::float8 AS cost FROM costs
          UNION ALL SELECT 0, key, 1 FROM generate_series(1, {n}) AS key
          UNION ALL SELECT -key, {n} + 1, 1 FROM generate_series(1, {n}) AS key) AS edges
"""
FLOW = """
    SELECT count(*), sum(cost) FROM pgr_maxFlowMinCost('TABLE network', 0, {n} + 1)
    WHERE source > 0 AND target < 0
"""


def dense(bench: Bench) -> None:
    cap = bench.options.cap
    for n in (10, 30, 100):
        make = partial(instances.uniform, n, 1)
        row = duel.Duel(
            f"uniform, 1 cost, n = {n}", DENSE, make, lap.DENSE, lambda instance: instance
        )
        row.settle(bench, row.solve(bench), cap / 3, cap)
    for n in bench.sizes((1000, 4000)):
        for family in (instances.uniform, instances.geometric):
            work, make = f"{family.__name__}, 1 cost, n = {n:,}", partial(family, n, 1)
            row = duel.Duel(work, DENSE, make, lap.DENSE, lambda instance: instance)
            row.settle(bench, row.solve(bench), cap / 3, cap)
        instance = instances.product(n)
        bench.database.load(instance)
        run = partial(bench.race(lap.DENSE).run, instance)
        duel.single(bench, f"product, 1 cost, n = {n:,}", DENSE, run, cap)


def sparse(bench: Bench) -> None:
    n, database, race = 100_000, bench.database, bench.race(lap.SPARSE)
    for seed in bench.seeds:
        instance = instances.sparse(n, 2, seed)
        database.load(instance.first_cost())
        work, ours = f"sparse, 1 cost, n = {n:,}", database.solve()
        run = partial(race.run, instance.first_cost(), bench.options.cap)
        theirs = bench.peer(f"{work}, seed {seed}", run)
        duel.record(bench, work, SPARSE, ours, theirs)

        database.load(instance)
        both = database.solve(f"{PARAMETRIC}, time_limit => NULL")
        require(
            ours.bound <= both.bound, f"a second cost lowered the bound: {ours} {both}"
        )
        work = f"sparse, 2 costs, n = {n:,}, `parametric`"
        bench.record(work, SPARSE_PARAMETRIC, against(both.solve, theirs))


def _flow(database: Database, n: int) -> Outcome:
    database.execute("CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE")
    database.derive("network", NETWORK.format(n=n))
    flow = database.best(FLOW.format(n=n))
    count, total = flow.row
    require(count == n, f"pgRouting assigned {count} of {n} workers")
    return Outcome(flow.seconds, True, total, total, "pgRouting")


def pgrouting(bench: Bench) -> None:
    n, database = 500, bench.database
    work = f"uniform, 1 cost, n = {n}"
    for seed in bench.seeds:
        database.load(instances.uniform(n, 1, seed))
        ours = timing.best(database.summary)
        theirs = bench.peer(f"{work}, seed {seed}", partial(_flow, database, n))
        if theirs:
            check_agree(ours, theirs)
        bench.record(work, PGROUTING, against(ours.seconds, theirs, ours.proven))
