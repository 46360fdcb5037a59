"""Holds vassign against HiGHS on random problems that are too large for brute force.

Usage: scripts/with-server test/mip/run [FIRST_SEED [COUNT]]

Each seed draws a shape, a family of costs and a mix of all the options.  The output is
TAP.
"""

import sys
from fractions import Fraction
from math import isclose

import psycopg
from mip_model import Model, Undecided
from mip_problem import Problem, draw_problem


def load(db, problem: Problem) -> None:
    db.execute("TRUNCATE costs, workers, jobs")
    with db.cursor().copy("COPY costs FROM STDIN") as copy:
        for number, row in enumerate(problem.rows):
            copy.write_row((number, row.worker, row.job, problem.in_units(row.costs)))
    for table, capacities in zip(("workers", "jobs"), problem.capacities, strict=True):
        with db.cursor().copy(f"COPY {table} FROM STDIN") as copy:
            for entry in capacities.items():
                copy.write_row(entry)


def solve(db, problem: Problem, method: str):
    """Returns the summary's status, objective and bound, and the chosen rows' numbers."""
    arguments = """'costs', 'worker', 'job', '{costs}', 'workers', 'jobs', %s, %s,
        %s::float8[], %s, %s::float8[], %s::float8[], %s::float8[], %s, '1 min'"""
    values = [
        problem.maximize,
        problem.allow_partial,
        problem.in_units(problem.unassigned_cost),
        problem.goal,
        [float(weight) for weight in problem.weights],
        problem.in_units(problem.offsets),
        problem.in_units(problem.budgets),
        method,
    ]
    query = f"SELECT status, objective, bound FROM vassign_summary({arguments})"
    try:
        status, objective, bound = db.execute(query, values).fetchone()
    except psycopg.DataError as error:
        return f"error {error.sqlstate}", None, None, None
    if objective is None:
        return status, None, None, None
    query = f"SELECT number FROM vassign_rows(NULL::costs, {arguments})"
    return status, objective, bound, [number for (number,) in db.execute(query, values)]


def check_answer(model: Model, optimum: Fraction, answer) -> None:
    status, objective, bound, chosen = answer
    value = model.objective(chosen)
    assert model.is_legal(chosen), "the assignment is not legal"
    assert isclose(objective, model.reported(value), rel_tol=1e-12, abs_tol=1e-12), (
        f"the objective is given as {objective}, but is {model.reported(value)}"
    )
    assert value == optimum or (value > optimum and status == "feasible"), (
        f"{status} {objective}, but HiGHS has {model.reported(optimum)}"
    )
    assert model.goal_sign * (bound - model.reported(optimum)) <= 1e-9, (
        f"the bound is {bound}, but HiGHS has {model.reported(optimum)}"
    )


def check(db, problem: Problem) -> None:
    load(db, problem)
    model = Model(problem)
    exact = solve(db, problem, "exact")
    parametric = solve(db, problem, "parametric")
    if model.is_undefined():
        assert exact[0] == parametric[0] == "error 22023", f"{exact[0]} for a best of 0"
        return
    best = model.solve()
    if best is None:
        assert exact[0] == "infeasible", f"{exact[0]}, but HiGHS finds no assignment"
        assert parametric[0] in ("infeasible", "unknown"), f"parametric: {parametric[0]}"
        return
    assert exact[0] == "optimal", f"{exact[0]}, but HiGHS has a proof"
    check_answer(model, model.objective(best), exact)
    if parametric[0] != "unknown" or problem.budgets is None:
        assert parametric[3] is not None, f"parametric: {parametric[0]}"
        check_answer(model, model.objective(best), parametric)
    assert model.minmax(exact[3]) <= model.minmax(best) or problem.goal != "bottleneck", (
        "the tie does not go by minmax"
    )
    assert not model.is_dominated(exact[3]), "the answer is dominated"


def main() -> int:
    first = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 1 if len(sys.argv) > 1 else 60
    n_failed = 0
    with psycopg.connect(autocommit=True) as db:
        db.execute("""
            CREATE EXTENSION IF NOT EXISTS vassign;
            CREATE TEMP TABLE costs (number int, worker int, job int, costs float8[]);
            CREATE TEMP TABLE workers (worker int, capacity int);
            CREATE TEMP TABLE jobs (job int, capacity int)""")
        for number, seed in enumerate(range(first, first + count), 1):
            problem = draw_problem(seed)
            name = f"{number} - seed {seed}: {problem.describe()}"
            try:
                check(db, problem)
                print(f"ok {name}", flush=True)
            except Undecided as reason:
                print(f"ok {name} # SKIP HiGHS: {reason}", flush=True)
            except AssertionError as reason:
                print(f"not ok {name}\n# {reason}", flush=True)
                n_failed += 1
    print(f"1..{count}")
    return int(n_failed > 0)


if __name__ == "__main__":
    sys.exit(main())
