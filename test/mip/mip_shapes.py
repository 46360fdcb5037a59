"""Holds vassign to a file of shapes: problems as SQL, with what a general solver proved.

Usage: scripts/with-server test/data/shapes [DIRECTORY]

No proof or bound may contradict the file, and HiGHS must find each answer legal.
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

TIME_LIMIT = "0.5 s"


def call(shape, function, first="'costs'", **more):
    options = shape.get("options", {}) | more
    named = (f"{name} => {sql.quote(value)}" for name, value in options.items())
    return f"{function}({', '.join([first, *named])})"


def solve(db, shape):
    """Returns the status, the objective, the bound, and the units by the source's row."""
    if shape.get("quantities"):
        return transport(db, shape)
    summary = call(shape, "vassign_summary", time_limit=TIME_LIMIT)
    status, objective, bound = db.execute(
        f"SELECT status, objective, bound FROM {summary}"
    ).fetchone()
    if objective is None:
        return status, None, None, None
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
    rows = call(shape, "vassign_transport", time_limit=TIME_LIMIT)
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

    if objective is None:
        assert status == "unknown" or known is None, f"{status}, but there is {known}"
        return
    assert shape["status"] != "infeasible", "an answer, but there is none"
    if known is not None and not isclose(objective, known, abs_tol=1e-5):
        assert sign * (bound - known) <= 1e-5, f"the bound {bound} is past {known}"
        assert shape["status"] != "optimal" or sign * (objective - known) > 0, (
            f"{objective} beats the optimum {known}"
        )
    in_stages = (
        is_regret or options.get("goal") == "bottleneck" or "allow_partial" in options
    )
    if units is not None and not in_stages:
        check_legal(db, shape, units, objective, sign)


def main() -> int:
    folder = Path(sys.argv[1])
    shapes = tomllib.loads((folder / "general.toml").read_text())["shape"]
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
