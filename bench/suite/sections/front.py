"""The whole front of two costs."""

from functools import partial
from statistics import mean, median

from suite import instances, timing, units
from suite.bench import Bench, require
from suite.database import Reply
from suite.instances import Instance
from suite.peers import mip, model
from suite.peers.runner import Race
from suite.results import Measure, Sample

FRONT = Measure("MIP, one solve a point (sampled) / whole call", 300, speedup=True)
SAMPLED_POINTS = 8
GOLDEN_RATIO = 0.618  # its multiples spread evenly, so each seed samples other places
LEAST_LIMIT = 10  # seconds for a front

QUERY = """
    SELECT bool_and(complete), array_agg(totals ORDER BY totals)
    FROM vassign_pareto('costs', time_limit => make_interval(secs => %s))
"""


def _front(bench: Bench, instance: Instance) -> Reply:
    """The row is whether the front is complete, and its points."""
    bench.database.load(instance)
    return timing.best(
        lambda: bench.database.ask(QUERY, max(bench.options.cap, LEAST_LIMIT))
    )


def _sample_mip(
    bench: Bench, race: Race[model.Model], instance: Instance, front: Reply, seed: int
) -> Sample:
    """Times the steps to evenly spread points, and scales to all of them.

    A step finds the least first total whose second is below the previous point's.  So
    it also checks that no point is missing between the two.
    """
    complete, points = front.row
    stride = (len(points) - 1) / SAMPLED_POINTS
    shift = seed * GOLDEN_RATIO % 1
    outcomes = []
    for step in range(SAMPLED_POINTS if complete else 0):
        index = 1 + int((step + shift) * stride)
        budget = points[index - 1][1] - 1
        run = partial(race.run, model.budgeted(instance, budget), bench.options.cap / 3)
        outcome = bench.peer(f"seed {seed}, budget {budget}", run)
        if outcome is None:
            continue
        agree = outcome.bound - 0.01 <= points[index][0] <= outcome.objective + 0.01
        require(agree, f"point {points[index]} against {outcome}")
        outcomes.append(outcome)
    if not outcomes:
        return Sample(front.seconds, proven=complete)
    seconds = len(points) * mean(outcome.seconds for outcome in outcomes)
    floor = not all(outcome.proven for outcome in outcomes)
    return Sample(front.seconds, seconds, outcomes[-1].peer, floor)


def uniform(bench: Bench) -> None:
    race = bench.race(mip.PEERS)
    for seed in bench.seeds:
        instance = instances.uniform(100, 2, seed)
        sample = _sample_mip(bench, race, instance, _front(bench, instance), seed)
        bench.record("whole front, uniform, n = 100", FRONT, sample)


def opposed(bench: Bench) -> None:
    for n in bench.sizes((40, 100)):
        seeds = bench.seeds_within(bench.options.cap)
        fronts = [_front(bench, instances.opposed(n, 2, seed)) for seed in seeds]
        row = {
            "Work": f"opposed, n = {n}",
            "Points": units.count(median(len(front.row[1]) for front in fronts)),
            "Whole call": units.seconds(median(front.seconds for front in fronts)),
            "Complete": f"{sum(front.row[0] for front in fronts)} of {len(fronts)}",
        }
        bench.tabulate("opposed", row)
