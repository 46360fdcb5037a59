"""Shapes of many kinds against a general solver, and limits that bind nothing."""

import math
from collections import defaultdict
from statistics import geometric_mean

from suite import cases, instances, rows, shapes, timing, units
from suite.bench import Bench, progress, require
from suite.results import Measure, Sample
from suite.shapes import Result, Shape

IDLE = Measure("with / without", 2, table="idle")
IDLE_ROWS = 100
FAMILIES: dict[str, rows.Make] = {
    "uniform, 2 costs, n = 300": lambda seed: cases.Case(instances.uniform(300, 2, seed)),
    "uniform, 3 costs, n = 100": lambda seed: cases.Case(instances.uniform(100, 3, seed)),
    "uniform, 4 costs, n = 50": lambda seed: cases.Case(instances.uniform(50, 4, seed)),
    "machines, 10 by 100": lambda seed: cases.machines(10, 100, seed),
    "signed, 2 errors, n = 20": lambda seed: cases.signed(20, 2, seed),
}
FILES = {"general": "Plain limits", "rules": "Rules and prices"}
OPEN_SPEED = 0.1  # the most that a shape counts for if it is left open


def _race(bench: Bench, shape: Shape) -> Result:
    limit = 1 if bench.options.quick else 10
    shape.load(bench.database)
    ours = timing.best(
        lambda: shapes.ask(bench.database, shape.options, shape.has_quantities, limit)
    )
    theirs = shape.theirs
    progress(f"  {shape.name}: {ours}, against {theirs}")
    if ours.settled and theirs.settled:
        require(
            ours.status == theirs.status
            and math.isclose(ours.objective or 0, theirs.objective or 0, abs_tol=1e-5),
            f"{shape.name}: {ours} {theirs}",
        )
    return ours


def _is_no_worse(shape: Shape, ours: Result) -> bool:
    if shape.theirs.objective is None or ours.settled:
        return True
    if ours.objective is None:
        return False
    return (ours.objective - shape.theirs.objective) * (
        -1 if shape.maximize else 1
    ) < 1e-5


def _share(outcomes: list[bool]) -> str:
    return f"{sum(outcomes)} of {len(outcomes)}"


def _figures(raced: list[tuple[Shape, Result]]) -> dict[str, str]:
    times = [
        (ours, shape.theirs.seconds) for shape, ours in raced if shape.theirs.settled
    ]
    speeds = [
        min(theirs / ours.seconds, math.inf if ours.settled else OPEN_SPEED)
        for ours, theirs in times
    ]
    rest = [(shape, ours) for shape, ours in raced if not shape.theirs.settled]
    return {
        "Settled within ten times MIP's time, or 1 s": _share(
            [o.settled and o.seconds <= max(10 * t, 1) for o, t in times]
        ),
        "Settled within MIP's time, or 0.1 s": _share(
            [o.settled and o.seconds <= max(t, 0.1) for o, t in times]
        ),
        "Times MIP's speed, the geometric mean": units.number(geometric_mean(speeds)),
        "Left open by MIP, and settled": _share([ours.settled for _, ours in rest]),
        "Left open by MIP, with a plan as good": _share([_is_no_worse(*r) for r in rest]),
    }


def run(bench: Bench) -> None:
    table: dict[str, dict[str, str]] = defaultdict(dict)
    for name, heading in FILES.items():
        if raced := [(shape, _race(bench, shape)) for shape in shapes.read(name)]:
            for measure, figure in _figures(raced).items():
                table[measure][heading] = figure
    for measure, figures in table.items():
        bench.tabulate("shapes", {"Shapes": measure, **figures})


def idle_limits(bench: Bench) -> None:
    """The groups cross workers and jobs, and each may have a third of all the rows."""
    for work, make in FAMILIES.items():
        for seed in bench.seeds:
            case = make(seed)
            instance = case.instance
            lots = (instance.workers * 7 + instance.jobs * 3) % IDLE_ROWS
            case.load(bench.database)
            plain = case.solve(bench.database)
            bench.database.load(instance, {**case.columns, "lot": lots})
            most = max(instance.n_workers, instance.n_jobs) // 3
            limit = (
                f"SELECT generate_series(0, {IDLE_ROWS - 1}) AS lot, {most} AS at_most"
            )
            limited = case.solve(bench.database, f"limits => ARRAY['{limit}']")
            require(limited.objective == plain.objective, f"{limited} {plain}")
            bench.record(
                work,
                IDLE,
                Sample(limited.solve, plain.solve, "without", proven=limited.proven),
            )
