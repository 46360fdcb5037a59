"""What every section is handed: the run's options, a session, and a place for results."""

import math
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from suite import report
from suite.database import Database, Summary
from suite.peers.runner import Input, Outcome, Peer, Race
from suite.results import Measure, Ratio, Results, Sample

T = TypeVar("T")

PARAMETRIC = "method => 'parametric'"


class WrongResultError(Exception):
    """Two sides disagree, or a query did not run as it was meant to: no time counts."""


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise WrongResultError(complaint)


def check_agree(ours: Summary, theirs: Summary | Outcome) -> None:
    """Each side puts the optimum between its bound and its objective; both must hold.

    A MIP solver's bound is only as good as its feasibility tolerance.
    """
    for low, high, tolerance in (
        (ours.bound, theirs.objective, 1e-9),
        (theirs.bound, ours.objective, 1e-9 if isinstance(theirs, Summary) else 1e-7),
    ):
        require(
            low <= high or math.isclose(low, high, rel_tol=tolerance, abs_tol=0.01),
            f"{ours} {theirs}",
        )


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Options:
    quick: bool
    seeds: int
    cap: float  # seconds for one run of a peer
    peers: bool  # if false, their saved outcomes stand in
    race_all: bool
    deadline: float  # by time.monotonic()

    @property
    def time_left(self) -> float:
        return self.deadline - time.monotonic()


@dataclass
class Bench:
    options: Options
    database: Database
    saved: Mapping[str, Outcome]
    results: Results = field(default_factory=Results)

    @property
    def seeds(self) -> range:
        return range(1, self.options.seeds + 1)

    def seeds_within(self, seconds: float) -> Iterator[int]:
        """For figures without a target: no further seed starts after this long."""
        deadline = time.monotonic() + seconds
        for seed in self.seeds:
            yield seed
            if time.monotonic() > deadline:
                return

    def sizes(self, sizes: Sequence[T], quick: int = 1) -> Sequence[T]:
        """Quick mode takes only the first few."""
        return sizes[:quick] if self.options.quick else sizes

    def race(self, peers: Mapping[str, Peer[Input]]) -> Race[Input]:
        return Race(peers, self.options.race_all)

    def peer(self, problem: str, run: Callable[[], Outcome]) -> Outcome | None:
        """Runs a peer on the problem of that name, or looks up how that went before."""
        if not self.options.peers:
            return self.saved.get(problem)
        self.results.outcomes[problem] = run()
        return self.results.outcomes[problem]

    def record(self, work: str, measure: Measure, sample: Sample) -> None:
        ratios = self.results.ratios
        ratio = next((r for r in ratios if (r.work, r.measure) == (work, measure)), None)
        if ratio is None:
            ratios.append(ratio := Ratio(work, measure))
        ratio.samples.append(sample)
        progress(f"  {report.one_line(Ratio(work, measure, [sample]))}")

    def tabulate(self, table: str, row: dict[str, str]) -> None:
        self.results.tables.setdefault(table, []).append(row)
        progress("  " + "; ".join(f"{heading}: {cell}" for heading, cell in row.items()))


def against(ours: float, theirs: Outcome | None, proven: bool = True) -> Sample:
    if theirs is None:
        return Sample(ours, proven=proven)
    return Sample(ours, theirs.seconds, theirs.peer, not theirs.proven, proven)
