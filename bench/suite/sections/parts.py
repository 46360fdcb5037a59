"""What each part of the solver is worth: every problem again, without that part.

The measure is the solver's own count of work, which the machine's load does not move.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from statistics import geometric_mean

from suite import cases, instances, shapes, units
from suite.bench import Bench, progress
from suite.database import Database
from suite.shapes import Result

LIMIT = 1.0  # seconds
LEAST_WORK = 500_000  # added to both sides: about what a call costs beside the solver
REPORT = re.compile(r"vassign part (\w+): work (\d+)")

FAMILIES: dict[str, Callable[[], cases.Case]] = {
    "uniform, 2 costs": lambda: cases.Case(instances.uniform(500, 2, 1)),
    "uniform, 4 costs": lambda: cases.Case(instances.uniform(50, 4, 1)),
    "uniform, 128 costs": lambda: cases.Case(instances.uniform(60, 128, 1)),
    "uniform, 8 costs": lambda: cases.Case(instances.uniform(200, 8, 1)),
    "uniform, coarse": lambda: cases.Case(instances.uniform(1000, 3, 1, top=20)),
    "opposed": lambda: cases.Case(instances.opposed(200, 2, 1)),
    "twins": partial(cases.twins, 300, 3, 1),
    "additive": partial(cases.additive, 100, 3, 1),
    "depots": partial(cases.depots, 100, 2, 1),
    "machines": partial(cases.machines, 50, 1000, 1),
    "identical machines": partial(cases.identical_machines, 6, 16, 1),
    "weakest paper": partial(cases.reviewers, 300, 1, by_paper=True),
    "sizes, type c": partial(cases.generalized, "c", 20, 200, 1),
    "sizes, type d": partial(cases.generalized, "d", 10, 200, 1),
    "sizes, type e": partial(cases.generalized, "e", 10, 100, 1),
    "signed": partial(cases.signed, 20, 3, 1),
    "lens": partial(cases.lens, 12, 3, 1),
}


@dataclass(frozen=True)
class Run:
    result: Result
    work: dict[str, int]  # by part

    @property
    def total(self) -> int:
        return LEAST_WORK + sum(self.work.values())


def _problems(bench: Bench) -> Iterator[tuple[str, str, bool]]:
    """Loads each in turn, and gives its name, its options and if it has quantities."""
    for name in bench.sizes(list(FAMILIES), 2):
        case = FAMILIES[name]()
        case.load(bench.database)
        yield name, case.options, case.has_quantities
    for shape in bench.sizes(shapes.read("general") + shapes.read("rules"), 5):
        shape.load(bench.database)
        yield shape.name.split(":")[0], shape.options, shape.has_quantities


def _run(database: Database, options: str, has_quantities: bool, without: str) -> Run:
    settings = {"vassign.disable": without, "client_min_messages": "debug1"}
    with database.configured(settings), database.listening() as messages:
        result = shapes.ask(database, options, has_quantities, LIMIT)
    reports = filter(None, map(REPORT.match, messages))
    return Run(result, {report[1]: int(report[2]) for report in reports})


def _loss(whole: Result, without: Result, maximize: bool) -> float:
    """By what share the plan is worse."""
    if whole.objective is None or without.objective is None:
        return float(whole.objective is not None)
    size = max(abs(whole.objective), abs(without.objective), 1e-9)
    return (without.objective - whole.objective) * (-1 if maximize else 1) / size


def run(bench: Bench) -> None:
    """A part that has done no work on a problem is not tried on it."""
    gains: dict[str, list[tuple[float, str]]] = defaultdict(list)
    losses: dict[str, list[tuple[float, str]]] = defaultdict(list)
    bench.database.summary(source="VALUES (1, 1, 1)")
    for name, options, has_quantities in _problems(bench):
        progress(f"  {name}")
        whole = _run(bench.database, options, has_quantities, "")
        for part in sorted({*whole.work, "targets", "count_variables"} - {"rest"}):
            without = _run(bench.database, options, has_quantities, part)
            if whole.result.settled:
                gains[part].append((without.total / whole.total, name))
            loss = _loss(whole.result, without.result, "maximize => true" in options)
            losses[part].append((loss, name))
    for part in sorted(gains):
        (gain, where), (loss, lost_on) = max(gains[part]), max(losses[part])
        bench.tabulate(
            "parts",
            {
                "Without": f"`{part}`",
                "Work, mean": units.number(geometric_mean(g for g, _ in gains[part])),
                "Work, most": f"{units.number(gain)} ({where})",
                "Plan, worst": f"{units.percent(loss)} ({lost_on})" if loss > 0 else "",
            },
        )
