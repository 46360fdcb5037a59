"""Holds vassign against independent answers, on seeded mixes of all options.

Usage: scripts/with-server test/mip/run [SUITE [FIRST_SEED [COUNT]]]

"optima" compares with HiGHS, and gives its optimum to the core as a witness.  "lists"
compares rankings and fronts with brute force.  "exports" has three other solvers read the
problem, and "simplex" tests that method alone.  With "ruled_" in front, the first three
have rules, prices and the goals that compare vectors.  "pools" is "optima" for pairs from
one pool, and "kits" for groups that are kits.  The output is TAP.
"""

import os
import re
import sys
from functools import partial
from math import isclose
from pathlib import Path

import mip_brute
import mip_export
import mip_highs
import mip_simplex
import mip_sql
import mip_witness
import psycopg
from mip_draw import draw_problem
from mip_draw_kits import draw_kit_problem
from mip_draw_pools import draw_pool
from mip_draw_rules import draw_ruled_problem
from mip_model import Model

SEEDS = {"optima": 200, "lists": 200, "exports": 120, "simplex": 300}
SEEDS |= {"ruled_optima": 250, "ruled_lists": 200, "ruled_exports": 100}
SEEDS |= {"pools": 80, "kits": 60}
PARTS_HEADER = Path(__file__).resolve().parents[2] / "src/core/base/parts.h"
PARTS = re.findall(r'PART\(PART_\w+,\s*"(\w+)"', PARTS_HEADER.read_text())[1:]


def same(objective, model, value):
    return isclose(objective, model.reported(value), rel_tol=1e-11, abs_tol=1e-11)


def solve(db, problem, method):
    """An error's SQLSTATE stands for the status."""
    try:
        return mip_sql.solve(db, problem, method)
    except psycopg.Error as error:
        if db.closed:
            raise
        return error.sqlstate, None, None, None


def check_answer(model, optimum, answer):
    status, objective, bound, chosen = answer
    assert status in (None, "optimal", "feasible"), f"{status}, but there is an answer"
    assert chosen is None or model.is_legal(chosen), "the assignment is not legal"
    if status is None:
        return
    assert chosen is None or same(objective, model, model.objective(chosen)), (
        f"the objective is {model.reported(model.objective(chosen))}, not {objective}"
    )
    assert same(objective, model, optimum) or (
        status == "feasible"
        and model.goal_sign * (objective - model.reported(optimum)) > 0
    ), f"{status} {objective}, but HiGHS has {model.reported(optimum)}"
    assert model.goal_sign * (bound - model.reported(optimum)) <= 1e-9, (
        f"the bound is {bound}, but HiGHS has {model.reported(optimum)}"
    )


def check_ties(model, chosen, best):
    problem = model.problem
    if problem.goal == "bottleneck":
        assert model.minmax(chosen) <= model.minmax(best), "the tie does not go by minmax"
    if problem.goal != "absolute" and not problem.totals_by:
        assert not mip_highs.is_dominated(model, chosen), "the answer is dominated"


def solve_without(db, problem, part):
    db.execute("SELECT set_config('vassign.disable', %s, false)", [part])
    try:
        return solve(db, problem, "exact")
    finally:
        db.execute("RESET vassign.disable")


def check_optimum(db, problem, seed):
    model = Model(problem)
    exact = solve(db, problem, "exact")
    parametric = solve(db, problem, "parametric")
    exists = mip_highs.prepare(model)
    if exists and model.is_undefined():
        assert exact[0] == parametric[0] == "22023", f"{exact[0]} for a best of 0"
        return
    best = mip_highs.solve(model) if exists else None
    if best is None:
        assert exact[0] == "VA001", f"{exact[0]}, but HiGHS finds no assignment"
        assert parametric[0] in ("VA001", "VA002"), f"parametric: {parametric[0]}"
        return

    # HiGHS has tolerances, so a legal assignment that beats its own settles the matter.
    if exact[3] is not None and model.is_legal(exact[3]):
        best = min(best, exact[3], key=model.vector)
    optimum = model.objective(best)
    check_answer(model, optimum, exact)
    assert exact[0] != "feasible", "there is no proof, but HiGHS has one"
    check_answer(model, optimum, solve_without(db, problem, PARTS[seed % len(PARTS)]))
    if parametric[0] != "VA002" or not (
        problem.budgets or problem.limits or problem.rules
    ):
        check_answer(model, optimum, parametric)
    if exact[3] is not None:
        assert model.vector(exact[3]) == model.vector(best), "a later stage is worse"
        check_ties(model, exact[3], best)
    for program in os.environ["WITNESS_PROGRAMS"].split(":"):
        is_proven, objective = mip_witness.solve(program, problem, best)
        assert not is_proven or same(objective, model, optimum), f"{program}: {objective}"


def check_pool(db, problem, seed, is_plain):
    check_optimum(db, problem, seed)
    assert not is_plain or mip_sql.count_nodes(db, problem) == 0, "it needed a tree"


def check_lists(db, problem, seed):
    problem.has_quantities = False
    model = Model(problem)
    if (
        mip_highs.prepare(model)
        and not model.is_undefined()
        and mip_highs.solve(model) is not None
    ):
        mip_brute.check_ranking(db, model, (1, 2, 5, 30, 2**31 - 1)[seed % 5])
    if not problem.rules:
        mip_brute.check_front(db, problem)


def check_export(db, problem, _seed):
    if problem.pays_first():
        problem.rules = [rule for rule in problem.rules if not rule.has_prices()]
    if problem.goal not in ("minmax", "sum", "absolute"):
        problem.goal = "minmax"
    problem.allow_partial = False
    status, objective, *_ = solve(db, problem, "exact")
    if status not in ("optimal", "VA001"):
        raise mip_highs.Undecided("no proof, or no rows")
    with mip_export.lp_file(mip_sql.export(db, problem)) as path:
        for reader in (mip_export.by_highs, mip_export.by_cbc, mip_export.by_glpk):
            theirs = reader(path)
            assert (theirs is None) == (objective is None) and (
                theirs is None or isclose(theirs, objective, rel_tol=1e-6, abs_tol=1e-5)
            ), f"{objective}, but {theirs} {reader.__name__}"


def prepare(db, suite, seed):
    """Returns the seed's description and its check."""
    if suite == "simplex":
        return mip_simplex.describe(seed), partial(mip_simplex.check, seed)
    if suite == "pools":
        problem, is_plain = draw_pool(seed)
        mip_sql.load(db, problem)
        return problem.describe(), partial(check_pool, db, problem, seed, is_plain)
    kind = "optima" if suite == "kits" else suite.removeprefix("ruled_")
    draw = draw_problem if kind == suite else draw_ruled_problem
    problem = draw_kit_problem(seed) if suite == "kits" else draw(seed, kind != "optima")
    check = {"optima": check_optimum, "lists": check_lists, "exports": check_export}[kind]
    mip_sql.load(db, problem)
    return problem.describe(), partial(check, db, problem, seed)


def run_seed(db, suite, seed, number):
    """Returns whether it failed."""
    description, check = prepare(db, suite, seed)
    return report(f"{number} - {suite} {seed}: {description}", check)


def report(name, check):
    """Prints a line of TAP, and returns whether the check failed."""
    try:
        check()
        print(f"ok {name}", flush=True)
    except mip_highs.Undecided as reason:
        print(f"ok {name} # SKIP {reason}", flush=True)
    except (AssertionError, psycopg.Error) as reason:
        print(f"not ok {name}", *str(reason).splitlines(), sep="\n# ", flush=True)
        return True
    return False


def main() -> int:
    suites = sys.argv[1:2] or list(SEEDS)
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 1
    count = int(sys.argv[3]) if len(sys.argv) > 3 else 1 if len(sys.argv) > 2 else None
    runs = [
        (s, seed) for s in suites for seed in range(first, first + (count or SEEDS[s]))
    ]
    with psycopg.connect(autocommit=True) as db:
        mip_sql.create_table(db)
        n_failed = sum(run_seed(db, *run, number) for number, run in enumerate(runs, 1))
    print(f"1..{len(runs)}")
    return int(n_failed > 0)


if __name__ == "__main__":
    sys.exit(main())
