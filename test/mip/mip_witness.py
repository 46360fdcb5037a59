"""Giving a problem and a known optimum to witness.c, which has the format."""

import subprocess

from mip_problem import LABELS

GOALS = ("minmax", "regret", "relative_regret", "bottleneck", "sum", "absolute")
COLUMNS = {"worker": -1, "job": -2, **{label: i for i, label in enumerate(LABELS)}}
N_VALUES = 100  # of each label
NO_MOST = 2**63 - 1


def vector(values):
    return [0] if values is None else [1, *("nan" if v is None else v for v in values)]


def write(problem, witness):
    ranks = [{key: i for i, key in enumerate(side)} for side in problem.capacities]
    numbers = [i for i, row in enumerate(problem.rows) if row.costs]

    def groups(columns, listed):
        words = [len(columns), *(COLUMNS[column] for column in columns), len(listed)]
        for group in listed:
            for column, value in zip(columns, group, strict=True):
                words.append(value if column in LABELS else ranks[column == "job"][value])
        return words

    words = [len(problem.weights), len(LABELS), N_VALUES, len(numbers)]
    for i in numbers:
        row = problem.rows[i]
        words += [ranks[0][row.worker], ranks[1][row.job], *problem.in_units(row.costs)]
        words += [-1 if value is None else value for value in row.group(LABELS)]
        words += [row.size or 0, witness.get(i, 0)]
    for side, has_range in zip(problem.capacities, problem.has_ranges, strict=True):
        words += [len(side), int(has_range)]
        for least, most in side.values():
            words += [least, NO_MOST if most is None else most]
    words += map(int, (problem.maximize, problem.allow_partial, problem.has_quantities))
    words += vector(problem.in_units(problem.unassigned_cost))
    words.append(len(problem.limits))
    for limit in problem.limits:
        bounds = [bound for bound in limit.bounds if 99 not in bound[0]]
        words += [
            *groups(limit.columns, [bound[0] for bound in bounds]),
            int(limit.sums_size),
        ]
        for _, least, most in bounds:
            words += ["-inf" if least is None else least, "inf" if most is None else most]
    occurring = {row.group(problem.totals_by) for row in problem.rows}
    words += groups(problem.totals_by, sorted(g for g in occurring if None not in g))
    words += [GOALS.index(problem.goal), *vector([float(w) for w in problem.weights])]
    words += vector(problem.in_units(problem.offsets)) + vector(
        problem.in_units(problem.budgets)
    )
    return " ".join(map(str, words))


def solve(program, problem, witness):
    """Returns whether the answer is proven, and its objective."""
    text = write(problem, witness)
    run = subprocess.run(
        [program], input=text, capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, f"{program}: {run.stderr.strip()[:2000]}"
    is_optimal, objective = run.stdout.split()
    return is_optimal == "1", float(objective)
