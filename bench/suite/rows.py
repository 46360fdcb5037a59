"""The two kinds of row for a family of cases: against peers, and against the clock."""

from collections.abc import Callable, Mapping
from functools import partial
from statistics import median

from suite import duel, units
from suite.bench import Bench, check_agree
from suite.cases import Case
from suite.database import Summary
from suite.peers import mip, model, runner
from suite.peers.runner import Outcome, Peer
from suite.results import Measure

Make = Callable[[int], Case]  # from a seed


def _on_model(peer: Peer[model.Model], case: Case, limit: float) -> Callable[[], Outcome]:
    return peer(model.of_case(case), limit)


_HIGHS = partial(_on_model, partial(mip.highs, heuristics=True))
MIP: dict[str, Peer[Case]] = {
    "HiGHS": _HIGHS,
    "CP-SAT": partial(_on_model, mip.cp_sat),
    "CBC": partial(_on_model, mip.cbc),
}


def against_peers(
    bench: Bench,
    work: str,
    measure: Measure,
    make: Make,
    peers: Mapping[str, Peer[Case]],
    n_seeds: int = 5,
) -> None:
    race = bench.race(peers)
    for seed in bench.seeds[:n_seeds]:
        case = make(seed)
        case.load(bench.database)
        ours = case.solve(bench.database)
        limit = min(
            bench.options.cap, max(3, 4 * duel.time_on_target(measure, ours.solve))
        )
        theirs = bench.peer(f"{work}, seed {seed}", partial(race.run, case, limit))
        duel.record(bench, work, measure, ours, theirs)


def best_after(
    bench: Bench, name: str, case: Case, ours: Summary, limit: float
) -> Outcome | None:
    """The better answer of HiGHS and CP-SAT at a time limit."""

    def run() -> Outcome:
        outcomes = (
            runner.run(peer, MIP[peer], case, limit, grace=3)
            for peer in ("HiGHS", "CP-SAT")
        )
        return min(outcomes, key=lambda outcome: outcome.objective)

    theirs = bench.peer(name, run)
    if theirs:
        check_agree(ours, theirs)
    return theirs


def against_clock(
    bench: Bench,
    table: str,
    work: str,
    make: Make,
    options: str = "",
    peer_limit: float = 0,
) -> None:
    """With good_enough among the options, reaching that counts as done."""
    runs, row = [], {"Work": work}
    for seed in bench.seeds:
        case = make(seed)
        case.load(bench.database)
        runs.append(case.solve(bench.database, options))
    times = [run.solve for run in runs]
    n_done = sum(run.proven or (bool(options) and run.solve < 10) for run in runs)
    row |= {"Median": units.seconds(median(times)), "Slowest": units.seconds(max(times))}
    row["Done"] = f"{n_done} of {len(runs)}"
    if peer_limit and (theirs := best_after(bench, work, case, runs[-1], peer_limit)):
        row |= {
            "Last seed": f"{runs[-1].objective:g}",
            "MIP": describe(theirs, peer_limit),
        }
    bench.tabulate(table, row)


def describe(outcome: Outcome, limit: float) -> str:
    if outcome.objective == float("inf"):
        return f"nothing in {limit:g} s"
    return f"{outcome.peer} {outcome.objective:.0f} in {limit:g} s"
