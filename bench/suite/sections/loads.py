"""Sums for each group: jobs of different sizes, the longest day, the weakest paper."""

import csv
from functools import partial

from suite import cases, rows, units
from suite.bench import Bench, progress, require
from suite.instances import DATA
from suite.results import Measure

PROOF = Measure("MIP / solve", 10, speedup=True, table="loads")
MACHINES = ((10, 100), (10, 1000), (20, 200), (50, 100), (50, 1000))


def _published(name: str, _seed: int) -> cases.Case:
    return cases.published_gap(name)


def _after_a_second(bench: Bench, name: str, optimum: int) -> None:
    case = cases.published_gap(name)
    case.load(bench.database)
    ours = case.solve(bench.database, "time_limit => '1 s'")
    require(ours.bound <= optimum <= ours.objective, f"{name}: {ours}")
    row = {"Instance": name, "vassign": units.percent(ours.objective / optimum - 1)}
    if theirs := rows.best_after(bench, f"{name}, 1 s", case, ours, 1):
        excess = theirs.objective / optimum - 1
        row["MIP"] = (
            f"{theirs.peer} {units.percent(excess)}" if excess < 1e9 else "nothing"
        )
    bench.tabulate("second", row)


def generalized(bench: Bench) -> None:
    if not (DATA / "gap").is_dir():
        progress(f"  skipped: there is no {DATA / 'gap'}")
        return
    with open(DATA / "gap" / "optima.csv") as file:
        optima = [(name, int(optimum)) for name, optimum in list(csv.reader(file))[1:]]
    for name, optimum in bench.sizes(optima, quick=3):
        _after_a_second(bench, name, optimum)
        if name[0] != "d" and int(name[3:]) <= 200:
            rows.against_peers(
                bench, f"sizes, {name}", PROOF, partial(_published, name), rows.MIP, 1
            )


def balance(bench: Bench) -> None:
    for m, n in bench.sizes(MACHINES):
        rows.against_peers(
            bench,
            f"machines, {m} by {n:,}",
            PROOF,
            partial(cases.machines, m, n),
            rows.MIP,
        )
    weakest = partial(cases.reviewers, 100 if bench.options.quick else 700, by_paper=True)
    rows.against_clock(
        bench, "weakest", "reviewers, `totals_by` the paper", weakest, peer_limit=10
    )
