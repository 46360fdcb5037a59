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
CHANGES = """
    DELETE FROM costs WHERE job % 200 = 0 OR worker = 7;
    INSERT INTO costs
    SELECT worker, -job, minutes, during, cost FROM costs WHERE job % 200 = 1;
"""


def again(bench: Bench) -> None:
    """The dispatch after a small change, with and without the earlier plan."""
    database = bench.database
    problems = tomllib.loads(PROBLEMS.read_text())["problem"]
    problem = next(p for p in problems if p["name"].startswith("dispatch"))
    options = shapes.as_arguments(problem["options"])
    database.configure({"search_path": "shape, public"})
    database.execute(PRELUDE + problem["setup"])
    database.derive("earlier", f"SELECT * FROM vassign_rows(NULL::costs, {options})")
    database.execute(CHANGES)
    for seconds in bench.sizes((0.1, 1, 10)):
        row = {"`time_limit`": f"{seconds} s"}
        for heading, start in (("Afresh", "NULL"), ("With `start`", "'earlier'")):
            summary = database.summary(
                f"{options}, time_limit => '{seconds} s', start => {start}"
            )
            row[heading] = (
                "none" if summary.status == "unknown" else units.count(summary.objective)
            )
        bench.tabulate("again", row)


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
