"""Holds vassign to the shapes: problems as SQL, with what a general solver proved.

Usage: scripts/with-server test/data/shapes [DIRECTORY]

No proof or bound may contradict the file, and HiGHS must find each answer legal.  Those
of needs.toml must be proven, as there is no time limit.
"""

import sys
import tomllib
from collections import defaultdict
from functools import partial
from math import isclose
from pathlib import Path

import mip_export
import psycopg
from mip_check import report
from psycopg import sql

TIME_LIMITS = {"general": "0.5 s", "needs": None, "rules": "0.5 s"}
GOALS_IN_STAGES = ("bottleneck", "lexicographic", "leximin")


def call(shape, function, first="'costs'", **more):
    options = shape.get("options", {}) | more
    named = (f"{name} => {sql.quote(value)}" for name, value in options.items())
    return f"{function}({', '.join([first, *named])})"


def is_in_stages(shape):
    """Such a problem has no export."""
    options = shape.get("options", {})
    goal = options.get("goal", "")
    has_prices = any("_cost" in limit for limit in options.get("limits", []))
    return (
        "regret" in goal
        or goal in GOALS_IN_STAGES
        or "allow_partial" in options
        or (has_prices and ("totals_by" in options or goal == "absolute"))
    )


def find_vector(db, shape, totals):
    options = shape["options"]
    if options["goal"] == "lexicographic":
        return totals
    if "totals_by" in options:
        rows = call(shape, "vassign_rows", "NULL::costs", time_limit=None)
        sums = ", ".join(f"sum({column})" for column in options["cost_columns"])
        groups = db.execute(
            f"SELECT {sums} FROM {rows} GROUP BY {', '.join(options['totals_by'])}"
        )
        totals = [total for group in groups for total in group]
    return sorted(totals, reverse=not options.get("maximize"))


def solve(db, shape):
    """Returns the status, the objective, the bound, and the units by the source's row."""
    if shape.get("quantities"):
        return transport(db, shape)
    summary = call(shape, "vassign_summary", time_limit=shape["time_limit"])
    status, objective, bound, totals, n_rows = db.execute(
        f"SELECT status, objective, bound, totals, n_assigned FROM {summary}"
    ).fetchone()
    if objective is None:
        return status, None, None, None
    if status == shape["status"] == "optimal":
        assert n_rows == shape.get("rows", n_rows), f"{n_rows} rows"
        if "vector" in shape:
            vector = find_vector(db, shape, totals)
            assert vector == shape["vector"], f"the terms are {vector}"
    if is_in_stages(shape):
        return status, objective, bound, None
    numbers = number_rows(db, "row(costs.*)::text")
    rows = call(
        shape, "vassign_rows", "NULL::costs", time_limit=None, good_enough=objective
    )
    chosen = db.execute(f"SELECT row(r.*)::text FROM {rows} r")
    return status, objective, bound, {numbers[row].pop(): 1 for (row,) in chosen}


def number_rows(db, key):
    numbers = defaultdict(list)
    for number, (row,) in enumerate(db.execute(f"SELECT {key} FROM costs"), 1):
        numbers[row].append(number)
    return numbers


def transport(db, shape):
    """Several rows for one pair cannot be told apart, so then there are no units."""
    rows = call(shape, "vassign_transport", time_limit=shape["time_limit"])
    try:
        found = db.execute(
            f"SELECT worker || ' ' || job, quantity, status, objective, bound FROM {rows}"
        ).fetchall()
    except psycopg.Error as error:
        if error.sqlstate not in ("VA001", "VA002"):
            raise
        return "infeasible" if error.sqlstate == "VA001" else "unknown", None, None, None
    numbers = number_rows(db, "worker || ' ' || job")
    is_clear = all(len(numbers[pair]) == 1 for pair, *_ in found)
    return *found[0][2:], {
        numbers[pair][0]: n for pair, n, *_ in found
    } if is_clear else None


def check_legal(db, shape, units, objective, sign):
    export = call(shape, "vassign_export", quantities=shape.get("quantities", False))
    with mip_export.lp_file(db.execute(f"SELECT {export}")) as path:
        value = mip_export.by_highs(path, units)
    assert value is not None, "the answer is not legal"
    assert sign * (value - objective) <= 1e-5, (
        f"the answer is worth {value}, not {objective}"
    )


def check(db, shape, prelude):
    db.execute("DROP SCHEMA IF EXISTS shape CASCADE; CREATE SCHEMA shape")
    db.execute(prelude + shape["setup"])
    status, objective, bound, units = solve(db, shape)
    options = shape.get("options", {})
    is_regret = "regret" in options.get("goal", "")
    sign = -1 if options.get("maximize") and not is_regret else 1
    known = shape.get("optimum", shape.get("best"))

    assert shape["time_limit"] or status == shape["status"], f"it is {status}"
    if objective is None:
        assert status == "unknown" or known is None, f"{status}, but there is {known}"
        return
    assert shape["status"] != "infeasible", "an answer, but there is none"
    if status != "optimal" and "rows" in shape:
        return  # with fewer rows, the objective may be anything
    if known is not None and not isclose(objective, known, abs_tol=1e-5):
        assert sign * (bound - known) <= 1e-5, f"the bound {bound} is past {known}"
        assert shape["status"] != "optimal" or sign * (objective - known) > 0, (
            f"{objective} beats the optimum {known}"
        )
    if units is not None and not is_in_stages(shape):
        check_legal(db, shape, units, objective, sign)


def main() -> int:
    folder = Path(sys.argv[1])
    shapes = [
        shape | {"time_limit": time_limit}
        for name, time_limit in TIME_LIMITS.items()
        for shape in tomllib.loads((folder / f"{name}.toml").read_text())["shape"]
    ]
    prelude = (folder / "draw.sql").read_text()
    with psycopg.connect(autocommit=True, prepare_threshold=None) as db:
        db.execute("CREATE EXTENSION IF NOT EXISTS vassign")
        db.execute("SET search_path = shape, public")
        db.execute("SET max_parallel_workers_per_gather = 0")
        n_failed = sum(
            report(f"{number} - {shape['name']}", partial(check, db, shape, prelude))
            for number, shape in enumerate(shapes, 1)
        )
    print(f"1..{len(shapes)}")
    return int(n_failed > 0)


if __name__ == "__main__":
    sys.exit(main())
