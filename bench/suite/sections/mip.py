"""Proofs with several costs, against general integer programming."""

from dataclasses import replace
from functools import partial
from statistics import median

import numpy as np

from suite import duel, instances, units
from suite.bench import Bench, check_agree, progress
from suite.instances import Family
from suite.peers import mip, model, runner
from suite.results import Measure

# Family, number of costs, sizes, target.
ROWS: tuple[tuple[Family, int, tuple[int, ...], float], ...] = (
    (instances.uniform, 2, (200, 500), 10_000),
    (instances.geometric, 2, (200, 500), 10_000),
    (instances.uniform, 3, (100, 200), 200),
    (instances.uniform, 4, (50, 100), 300),
    (instances.uniform, 8, (30,), 15),
    (instances.opposed, 2, (200,), 200),
    (instances.symmetric, 2, (150,), 200),
)


def _speedup(target: float) -> Measure:
    return Measure("MIP / solve", target, speedup=True)


def families(bench: Bench) -> None:
    duels = [
        duel.Duel(
            f"{family.__name__}, {k} costs, n = {n}",
            _speedup(target),
            partial(family, n, k),
            mip.PEERS,
            model.minmax,
        )
        for family, k, sizes, target in ROWS
        for n in bench.sizes(sizes)
    ]
    duel.share_time(bench, duels)


def to_the_end(bench: Bench) -> None:
    """On one seed, the peers get the time to turn a floor into a ratio."""
    race = bench.race(mip.PEERS)
    for family, k, sizes, target in bench.sizes([row for row in ROWS if row[1] != 3][:4]):
        for n in bench.sizes(sizes):
            work, instance = f"{family.__name__}, {k} costs, n = {n}", family(n, k, 1)
            measure = replace(_speedup(target), table="patient")
            bench.database.load(instance)
            ours = bench.database.solve()
            run = partial(race.run, model.minmax(instance), 6 * bench.options.cap)
            duel.record(
                bench, work, measure, ours, bench.peer(f"{work}, to the end", run)
            )


def wpi(bench: Bench) -> None:
    """With one instance in place of five, the peers can have a longer cap."""
    if not instances.WPI.is_dir():
        progress(f"  skipped: there is no {instances.WPI}")
        return
    instance, database = instances.wpi(), bench.database
    assert instance.job_capacity is not None
    database.load(instance)
    jobs = np.arange(instance.n_jobs) + 1
    database.store("places", {"job": jobs, "quantity": instance.job_capacity})
    run = partial(bench.race(mip.PEERS).run, model.minmax(instance))
    work, cap = "WPI students, 2 costs, capacities", 3 * bench.options.cap
    duel.single(bench, work, _speedup(100), run, cap, "job_capacity => 'places'")


def _gaps(bench: Bench, k: int, limit: float) -> dict[str, str]:
    highs = partial(mip.highs, heuristics=True)
    ours, theirs = [], []
    for seed in bench.seeds_within(3 * bench.options.cap):
        instance = instances.uniform(100, k, seed)
        bench.database.load(instance)
        ours.append(bench.database.summary(f"time_limit => '{limit} s'"))
        run = partial(runner.run, "HiGHS", highs, model.minmax(instance), limit, grace=10)
        if outcome := bench.peer(f"{k} costs, {limit} s, seed {seed}", run):
            check_agree(ours[-1], outcome)
            theirs.append((outcome, ours[-1].gap < outcome.gap))
    row = {
        "vassign's gap": units.percent(median(run.gap for run in ours)),
        "vassign ran": units.seconds(median(run.solve for run in ours)),
    }
    if theirs:
        row["HiGHS's gap"] = units.percent(median(run.gap for run, _ in theirs))
        row["HiGHS ran"] = units.seconds(median(run.seconds for run, _ in theirs))
        row["vassign's is smaller"] = f"{sum(won for _, won in theirs)} of {len(theirs)}"
    return row


def many_costs(bench: Bench) -> None:
    """Where neither side finds a proof: the gap that each has left at a time limit."""
    for k in (8, 32):
        for limit in bench.sizes((1, 10)):
            head = {"Costs": str(k), "Limit": f"{limit} s"}
            bench.tabulate("many", head | _gaps(bench, k, limit))
