"""Ranges, quotas and quantities, against minimum-cost flow codes."""

from functools import partial

from suite import cases, rows
from suite.bench import Bench
from suite.database import peak_memory
from suite.peers import flow
from suite.results import Measure, Sample

QUOTAS = Measure("solve / Flow", 0.3, table="flows")
QUANTITIES = Measure("solve / Flow", 1, table="flows")
TWO_COSTS = Measure("MIP / solve", 100, speedup=True, table="flows")
TIME_GROWTH = Measure("growth in time", 12, table="flows")
MEMORY_GROWTH = Measure(
    "growth in memory", 12, table="flows", our_unit="bytes", their_unit="bytes"
)


def _growth(bench: Bench, small: int, large: int) -> None:
    work, peer = f"seniors, n = {large:,}, ten times the rows", f"n = {small}:"
    for seed in bench.seeds_within(bench.options.cap):
        figures = []
        for n in (large, small):
            case = cases.reviewers(n, seed, seniors=True)
            case.load(bench.database)
            figures.append(
                (case.solve(bench.database).seconds, peak_memory(case.options)[1])
            )
        for measure, (ours, theirs) in zip(
            (TIME_GROWTH, MEMORY_GROWTH), zip(*figures, strict=True), strict=True
        ):
            bench.record(work, measure, Sample(ours, theirs, peer))


def run(bench: Bench) -> None:
    for n in bench.sizes((700, 2000)):
        for name in ("reviewers", "seniors"):
            make = partial(cases.reviewers, n, seniors=name == "seniors")
            rows.against_peers(bench, f"{name}, n = {n:,}", QUOTAS, make, flow.NETWORKS)
    for n in bench.sizes((1000, 3000)):
        work = f"depots, 1 cost, n = {n:,}"
        rows.against_peers(
            bench, work, QUANTITIES, partial(cases.depots, n, 1), flow.TRANSPORTS
        )
    rows.against_peers(
        bench,
        "depots, 2 costs, n = 100",
        TWO_COSTS,
        partial(cases.depots, 100, 2),
        rows.MIP,
    )
    _growth(bench, *((221, 700) if bench.options.quick else (632, 2000)))
