"""Kits, beside the few lines of NumPy that a user would write for them."""

import importlib.util
from types import ModuleType

import numpy as np

from suite import shapes, units
from suite.bench import Bench, progress
from suite.instances import Array

BASELINE = shapes.FOLDER.parent / "kits_baseline.py"
PEER_SECONDS = 10


def load_baseline() -> ModuleType | None:
    spec = importlib.util.spec_from_file_location("kits_baseline", BASELINE)
    if not (spec and spec.loader and BASELINE.exists()):
        progress(f"  {BASELINE.name} is not there")
        return None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def store(bench: Bench, *ways: Array) -> None:
    """Each way has the values by bin and part."""
    bins, parts = np.indices(ways[0].shape[:2]).reshape(2, -1)
    values = np.concatenate([way.reshape(len(bins), -1) for way in ways])
    keys = {"part": parts * len(ways[0]) + bins, "bin": bins}
    bench.database.store(
        "parts",
        {name: np.tile(key, len(ways)) for name, key in keys.items()}
        | {f"v{k}": column for k, column in enumerate(values.T)},
    )


def build(bench: Bench, options: str, seconds: float) -> tuple[float, bool, float]:
    """Returns the objective, whether it is proven, and the time."""
    reply = bench.database.ask(
        "SELECT min(objective), min(status) = 'optimal'"
        f" FROM vassign_kits(NULL::parts, {options}, time_limit => '{seconds} s')"
    )
    return reply.row[0], reply.row[1], reply.seconds


def race(bench: Bench, work: str, options: str, theirs: float) -> None:
    row = {"Work": work, "Baseline": units.number(theirs)}
    for seconds in bench.sizes((1, 10)):
        ours = build(bench, options, seconds)[0]
        ratio = ours / theirs if "yield" in options else theirs / ours
        row[f"After {seconds} s"] = f"{units.number(ours)} ({units.number(ratio)})"
    bench.tabulate("kits", row)


def turned(parts: Array, quarters: int) -> Array:
    """The first eight values are pairs of a cosine and a sine."""
    result = parts.copy()
    pairs = (parts[..., 0:8:2] + 1j * parts[..., 1:8:2]) * 1j**quarters
    result[..., 0:8:2], result[..., 1:8:2] = np.rint(pairs.real), np.rint(pairs.imag)
    return result


def against_baseline(bench: Bench, baseline: ModuleType) -> None:
    patience = 1 if bench.options.quick else PEER_SECONDS
    for size in bench.sizes([(20, 6, 3), (100, 15, 9), (1000, 8, 4)]):
        parts = baseline.lenses(*size, 1)
        store(bench, parts)
        for norm in ("max", "rms"):
            work = f"{' by '.join(map(units.count, size))}, `{norm}`"
            race(
                bench, work, f"norm => '{norm}'", baseline.rematch(parts, patience, norm)
            )
    parts = baseline.lenses(100, 15, 9, 1)
    store(bench, *(turned(parts, quarters) for quarters in range(4)))
    race(
        bench,
        "100 by 15 by 9, with four angles",
        "size => 1",
        baseline.rematch(parts, patience),
    )
    store(bench, parts)
    race(
        bench,
        "100 by 15 by 9, `yield` at 58",
        "goal => 'yield', tolerance => 58",
        baseline.rematch(parts, patience, tolerance=58),
    )
    skewed = np.rint(np.random.default_rng(1).exponential(50, (10, 200, 5)) - 50)
    for work, parts in (("skewed", skewed), ("skewed, mean far from 0", skewed + 4)):
        store(bench, parts)
        race(
            bench,
            f"200 by 10 by 5, {work}",
            "norm => 'rms'",
            baseline.rematch(parts, patience, "rms"),
        )


def proofs(bench: Bench) -> None:
    random = np.random.default_rng(1)
    worst = ("norm => 'max'", "norm => 'rms'")
    goals = (*worst, "goal => 'yield', tolerance => 5")
    for work, parts, calls in (
        ("Two bins of 5,000, one value", random.normal(0, 100, (2, 5000, 1)), goals),
        ("Two bins of 5,000, two values", random.uniform(-99, 99, (2, 5000, 2)), goals),
        ("5 by 4 by 3", np.rint(random.normal(0, 70, (4, 5, 3))), worst),
        (
            "960 cells in packs of 10",
            np.rint(random.normal(3000, 100, (1, 960, 1))),
            ["size => 10, goal => 'spread'"],
        ),
        (
            "100,000 cells in packs of 20",
            np.rint(random.normal(3000, 100, (1, 100_000, 1))),
            ["size => 20, goal => 'spread'"],
        ),
    ):
        store(bench, parts)
        runs = [build(bench, options, 10) for options in calls]
        bench.tabulate(
            "kit_proofs",
            {
                "Work": work,
                "Proven": f"{sum(run[1] for run in runs)} of {len(runs)}",
                "Slowest whole call": units.seconds(max(run[2] for run in runs)),
            },
        )


def run(bench: Bench) -> None:
    proofs(bench)
    if baseline := load_baseline():
        against_baseline(bench, baseline)
