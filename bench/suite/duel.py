"""A row with a target: vassign's exact solve and the fastest peer's, on each seed.

A peer can need hours, so it is stopped soon after its time has shown the target to be
met.  A median is settled by a majority of the seeds, and those that vassign solved
fastest are the cheapest to settle.  Any choice of limits leaves the floor a true one.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import median_high
from typing import Generic

from suite.bench import Bench, against, check_agree, progress
from suite.database import Summary
from suite.instances import Instance
from suite.peers.runner import Input, Outcome, Peer
from suite.results import Measure

MARGIN = 1.25
OVERHEAD = 1.5  # seconds to build a peer's input and to stop it


def time_on_target(measure: Measure, ours: float) -> float:
    """How long the peer must take for a solve of this length to meet the target."""
    assert measure.target is not None
    return ours * measure.target if measure.speedup else ours / measure.target


def record(
    bench: Bench, work: str, measure: Measure, ours: Summary, theirs: Outcome | None
) -> None:
    if theirs is not None:
        check_agree(ours, theirs)
    bench.record(work, measure, against(ours.solve, theirs, ours.proven))


@dataclass(frozen=True)
class Duel(Generic[Input]):
    work: str
    measure: Measure
    make: Callable[[int], Instance]  # from a seed
    peers: Mapping[str, Peer[Input]]
    problem_of: Callable[[Instance], Input]

    def solve(self, bench: Bench) -> dict[int, Summary]:
        """vassign's side, by seed."""
        progress(f"  {self.work}: solving")
        solves = {}
        for seed in bench.seeds:
            bench.database.load(self.make(seed))
            solves[seed] = bench.database.solve()
        return solves

    def settle(
        self, bench: Bench, solves: dict[int, Summary], least: float, most: float
    ) -> None:
        """The peers' side, with a limit between least and most seconds a run."""
        race = bench.race(self.peers)

        def run(seed: int, limit: float) -> Outcome:
            return race.run(self.problem_of(self.make(seed)), limit)

        unsettled = len(solves) // 2 + 1
        for seed, ours in sorted(solves.items(), key=lambda item: item[1].solve):
            on_target = time_on_target(self.measure, ours.solve)
            limit = max(least, min(most, MARGIN * on_target) if unsettled > 0 else 0)
            theirs = bench.peer(f"{self.work}, seed {seed}", partial(run, seed, limit))
            record(bench, self.work, self.measure, ours, theirs)
            if theirs and (not theirs.proven or theirs.seconds >= on_target):
                unsettled -= 1


def share_time(bench: Bench, duels: Sequence[Duel[Input]]) -> None:
    """Runs duels that have the same peers, in the time that the run has left.

    Rows get what their targets ask, the cheapest first.  What remains raises every
    limit, so that floors rise or become true times.
    """
    solves = [duel.solve(bench) for duel in duels]
    needs = [
        MARGIN * time_on_target(duel.measure, median_high(s.solve for s in ours.values()))
        for duel, ours in zip(duels, solves, strict=True)
    ]
    n_seeds, n_peers = len(bench.seeds), len(duels[0].peers)
    n_runs, n_long_runs = (
        count * n_peers if bench.options.race_all else count + n_peers - 1
        for count in (n_seeds, n_seeds // 2 + 1)
    )
    least, granted = bench.options.cap / 5, 0.0
    spare = bench.options.time_left - len(duels) * n_runs * (least + OVERHEAD)
    for need in sorted(needs):
        extra = n_long_runs * max(0, need - least)
        if extra <= spare:
            spare, granted = spare - extra, need
    least = min(least + max(0, spare) / (len(duels) * n_runs), 4 * bench.options.cap)
    for duel, ours, need in zip(duels, solves, needs, strict=True):
        duel.settle(bench, ours, least, need if need <= granted else least)


def single(
    bench: Bench,
    work: str,
    measure: Measure,
    run: Callable[[float], Outcome],
    most: float,
    options: str = "",
) -> None:
    """For a loaded instance that has no seed: several solves, and the peers' one."""
    cap = bench.options.cap
    solves = [bench.database.solve(options) for _ in bench.seeds_within(cap)]
    need = MARGIN * time_on_target(measure, median_high(ours.solve for ours in solves))
    theirs = bench.peer(work, partial(run, max(cap / 3, min(most, need))))
    for ours in solves:
        record(bench, work, measure, ours, theirs)
