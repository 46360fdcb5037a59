"""Rules at full size: how far each problem of rules.toml gets in its time."""

import tomllib
from pathlib import Path

from suite import shapes, units
from suite.bench import Bench

PROBLEMS = Path(__file__).with_suffix(".toml")
PRELUDE = """
    DROP SCHEMA IF EXISTS shape CASCADE;
    CREATE SCHEMA shape;
    CREATE FUNCTION pick(low int, high int, what text, a int, b int DEFAULT 0) RETURNS int
    RETURN low + abs(hashtextextended(what, 65536::bigint * a + b) % (high - low + 1));
"""


def run(bench: Bench) -> None:
    database = bench.database
    database.configure({"search_path": "shape, public"})
    for problem in bench.sizes(tomllib.loads(PROBLEMS.read_text())["problem"], 2):
        if "setup" in problem:
            database.execute(PRELUDE + problem["setup"])
        limit = {"time_limit": f"{1 if bench.options.quick else problem['seconds']} s"}
        summary = database.summary(shapes.as_arguments(problem["options"] | limit))
        bench.tabulate(
            "rules",
            {
                "Work": problem["name"],
                "Whole call": units.seconds(summary.seconds),
                "Objective": units.count(summary.objective),
                "Gap": "proven" if summary.proven else units.percent(summary.gap),
            },
        )
