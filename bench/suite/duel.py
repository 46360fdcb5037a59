"""A row with a target: vassign's exact solve and the fastest peer's, on each seed.

A peer can need hours, so it is stopped soon after its time has shown the target to be
met.  A median is settled by a majority of the seeds, and those that vassign solved
fastest are the cheapest to settle.  Any choice of limits leaves the floor a true one.
"""

from collections.abc import Callable, Mapping
from functools import partial

from suite.bench import Bench, against, check_agree
from suite.database import Summary
from suite.instances import Instance
from suite.peers.runner import Input, Outcome, Peer
from suite.results import Measure

MARGIN = 1.25


def time_on_target(measure: Measure, ours: Summary) -> float:
    """How long the peer must take for this solve to meet the target."""
    assert measure.target is not None
    return ours.solve * measure.target if measure.speedup else ours.solve / measure.target


def limit(measure: Measure, ours: Summary, cap: float) -> float:
    """A third of the cap at least, so that a quick peer gets to finish."""
    return min(cap, max(cap / 3, MARGIN * time_on_target(measure, ours)))


def record(
    bench: Bench, work: str, measure: Measure, ours: Summary, theirs: Outcome | None
) -> None:
    if theirs is not None:
        check_agree(ours, theirs)
    bench.record(work, measure, against(ours.solve, theirs, ours.proven))


def seeded(
    bench: Bench,
    work: str,
    measure: Measure,
    make: Callable[[int], Instance],
    peers: Mapping[str, Peer[Input]],
    problem_of: Callable[[Instance], Input],
) -> None:
    solves = {}
    for seed in bench.seeds:
        bench.database.load(make(seed))
        solves[seed] = bench.database.solve()

    race, cap = bench.race(peers), bench.options.cap

    def run(seed: int, seconds: float) -> Outcome:
        return race.run(problem_of(make(seed)), seconds)

    unsettled = len(solves) // 2 + 1
    for seed, ours in sorted(solves.items(), key=lambda item: item[1].solve):
        seconds = limit(measure, ours, cap) if unsettled > 0 else cap / 3
        theirs = bench.peer(f"{work}, seed {seed}", partial(run, seed, seconds))
        record(bench, work, measure, ours, theirs)
        if theirs and (
            not theirs.proven or theirs.seconds >= time_on_target(measure, ours)
        ):
            unsettled -= 1


def single(
    bench: Bench,
    work: str,
    measure: Measure,
    run: Callable[[float], Outcome],
    cap: float,
    options: str = "",
) -> None:
    """For a loaded instance that has no seed: several solves, and the peers' one."""
    solves = [
        bench.database.solve(options) for _ in bench.seeds_within(bench.options.cap)
    ]
    middle = sorted(solves, key=lambda ours: ours.solve)[len(solves) // 2]
    theirs = bench.peer(work, partial(run, limit(measure, middle, cap)))
    for ours in solves:
        record(bench, work, measure, ours, theirs)
